// Whether the person may be on their way to a word. While they are, no word may change.

const LOOK_MS = 100;
// An unsteady pointer slips off its target, and comes back.
const CALM_MS = 800;
// A finger cannot be seen until it lands, so on a touch screen a list that may have been read is final.
const GLANCE_MS = 500;

const pause = () => new Promise((resolve) => setTimeout(resolve, LOOK_MS));

export class Aim {
  #row;
  #down = false;
  #byTouch = false;
  #movedAt = -Infinity;
  #timer;

  constructor(row) {
    this.#row = row;
    const on = (type, listener) => document.addEventListener(type, listener, true);
    on("pointerdown", ({ pointerType }) => ([this.#down, this.#byTouch] = [true, pointerType !== "mouse"]));
    for (const type of ["pointerup", "pointercancel", "contextmenu"]) on(type, () => (this.#down = false));
    on("pointermove", () => (this.#movedAt = performance.now()));
    on("keydown", () => (this.#byTouch = false));
  }

  // Run it as soon as no pointer is down, or over the words. A later call takes this one's place.
  oncePointerIsOff(action) {
    clearTimeout(this.#timer);
    if (this.#pointed) this.#timer = setTimeout(() => this.oncePointerIsOff(action), CALM_MS);
    else action();
  }

  // Whether a list that is shown now may be changed. It waits until `ready()`, and for a calm moment.
  async allowsChange(ready, signal) {
    const shownAt = performance.now();
    for (let aimedAt = -Infinity; !signal.aborted; await pause()) {
      const now = performance.now();
      if (this.#byTouch && now - shownAt > GLANCE_MS) return false;
      if (this.#pointed || this.#row.matches(":focus-within, .scanning") || this.#row.querySelector(".scanning")) aimedAt = now;
      if (ready() && now - Math.max(aimedAt, this.#movedAt) > CALM_MS) return true;
    }
    return false;
  }

  // After a tap, a touch screen's browser goes on reporting a hover.
  get #pointed() {
    return this.#down || (!this.#byTouch && this.#row.matches(":hover"));
  }
}
