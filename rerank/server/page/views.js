// Drawing. Text from the person or the server only ever becomes text nodes.

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

// Buttons are reused, so that a screen reader's focus and a gaze's dwell survive each redraw.
function resize(parent, count, make) {
  while (parent.children.length > count) parent.lastChild.remove();
  while (parent.children.length < count) parent.append(make());
  return [...parent.children];
}

export function drawKeys(container, rows, shifted, press) {
  resize(container, rows.length, () => element("div", { className: "row" })).forEach((row, at) => {
    resize(row, rows[at].length, () => element("button")).forEach((button, column) => {
      const key = rows[at][column];
      const label = shifted && key.types === key.label ? key.label.toUpperCase() : key.label;
      button.replaceChildren(label, key.hint ? element("small", {}, key.hint) : "");
      button.className = key.style ?? "";
      button.ariaLabel = key.name ?? label;
      button.ariaPressed = key.action === "shift" ? String(shifted) : null;
      button.onclick = () => press(key);
    });
  });
}

// Every slot stays in place, filled or not, so that no target moves.
export function drawSuggestions(container, suggestions, slots, pick) {
  resize(container, slots, () => element("button", { dir: "auto" })).forEach((button, at) => {
    const suggestion = suggestions[at];
    button.textContent = suggestion?.word ?? "";
    button.ariaLabel = suggestion?.word ?? "No suggestion";
    button.className = suggestion?.kind === "correction" ? "correction" : "";
    button.disabled = !suggestion;
    button.onclick = () => pick(suggestion);
  });
}

export function drawSpelling(container, misspelling, { correct, keep }) {
  if (!misspelling) return container.replaceChildren();
  const { word, suggestions } = misspelling;
  const offer = (suggestion) =>
    element("button", { dir: "auto", ariaLabel: `Change ${word} to ${suggestion.word}`, onclick: () => correct(suggestion) }, suggestion.word);
  const keeping = element("button", { className: "named", ariaLabel: `Keep ${word}`, onclick: () => keep(word) }, "Keep");
  container.replaceChildren(element("span", { dir: "auto" }, word), ...suggestions.map(offer), keeping);
}

export function drawReasons(container, suggestions) {
  const scorers = Object.keys(suggestions[0]?.parts ?? {});
  const figure = (value) => value.toFixed(1).replace("-0.0", "0.0").replace("-", "−");
  const heading = (name) => element("th", { scope: "col" }, name);
  const row = ({ word, score, parts }) => {
    const cells = scorers.map((scorer) => {
      const shares = suggestions.map((other) => other.parts[scorer]);
      const favoured = parts[scorer] === Math.max(...shares) && parts[scorer] > Math.min(...shares);
      return element("td", favoured ? { className: "favoured", title: `${scorer}’s first choice` } : {}, figure(parts[scorer]));
    });
    return element("tr", {}, element("th", { scope: "row" }, word), ...cells, element("td", {}, figure(score)));
  };
  const head = element("thead", {}, element("tr", {}, ...["word", ...scorers, "score"].map(heading)));
  container.replaceChildren(element("table", {}, head, element("tbody", {}, ...suggestions.map(row))));
}

export function drawSavings(container, { presses, characters }) {
  const saved = Math.max(characters - presses, 0);
  const share = characters ? Math.round((100 * saved) / characters) : 0;
  container.textContent = `${saved} of ${characters} keystrokes saved (${share}%)`;
}
