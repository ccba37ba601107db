// The one switch: Space, Enter, or a click on the message.

// A contact bounces and a hand shakes, so a press counts only after `restSeconds()` with the switch at rest.
export function listenForSwitch({ box, active, restSeconds, press }) {
  let lastMoved = -Infinity;
  function moved(pressed) {
    const now = performance.now();
    if (pressed && now - lastMoved >= 1000 * restSeconds()) press();
    lastMoved = now;
  }
  box.addEventListener("click", () => active() && moved(true));
  for (const type of ["keydown", "keyup"]) {
    document.addEventListener(type, (event) => {
      if (!active() || ![" ", "Enter"].includes(event.key) || event.target.matches("input:not([type=number])")) return;
      event.preventDefault();
      moved(type === "keydown" && !event.repeat);
    });
  }
}
