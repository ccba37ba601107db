// Drawing. Text from the person or the server only ever becomes text nodes.

import { MARK_NAMES } from "./layouts.js";

export const $ = (id) => document.getElementById(id);

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

// Buttons are reused, so that a screen reader's focus and a gaze's dwell survive each redraw.
function resize(parent, count, make) {
  while (parent.children.length > count) parent.lastElementChild.remove();
  while (parent.children.length < count) parent.append(make());
  return [...parent.children];
}

// The scan's highlight is a class too, and must stay.
function setStyle(button, style) {
  button.className = `${style ?? ""} ${button.classList.contains("scanning") ? "scanning" : ""}`.trim();
}

export function report(text, alarm = false) {
  if ($("status").textContent !== text) $("status").textContent = text;
  $("status").classList.toggle("alarm", alarm);
}

export function drawFrame({ mode, info, menuOpen, seconds }) {
  for (const button of $("modes").children) button.ariaPressed = String(button.dataset.mode === mode);
  $("message").lang = $("suggestions").lang = $("spelling").lang = info.language;
  $("private").ariaPressed = String(info.private);
  $("open-menu").ariaExpanded = String(menuOpen);
  $("open-menu").textContent = menuOpen ? "Close menu" : "Menu";
  $("menu").hidden = !menuOpen;
  $("suggestions").hidden = $("keys").hidden = $("spelling").hidden = menuOpen;
  $("pace").hidden = mode !== "scan";
  if (document.activeElement !== $("seconds")) $("seconds").value = seconds;
  $("storage").textContent = storageNote(info);
}

function storageNote(info) {
  if (info.private) return "Private mode: nothing is learned.";
  const when = "A message is learned when you speak it or begin a new one";
  return info.stored ? `${when}.` : `${when}, until the server stops. Start it with --profile to keep your words.`;
}

// A row has `buttons`, perhaps after a `text` and its `count`. A button with nothing to `run` is disabled.
export function drawMenu(container, rows, perform) {
  resize(container, rows.length, () => element("div", { className: "row" })).forEach((row, at) => {
    const { text, count, buttons } = rows[at];
    const [caption, ...made] = resize(row, buttons.length + 1, () => element(row.children.length ? "button" : "p", { dir: "auto" }));
    caption.replaceChildren(text ?? "", count ? element("small", {}, ` ×\u00a0${count}`) : "");
    caption.hidden = !text;
    buttons.forEach(({ label, name, pressed, run }, column) => {
      const ariaPressed = pressed === undefined ? null : String(pressed);
      Object.assign(made[column], { textContent: label, ariaLabel: name ?? label, ariaPressed, disabled: !run });
      made[column].onclick = () => perform(run);
    });
  });
}

export function drawKeys(container, rows, shifted, press) {
  resize(container, rows.length, () => element("div", { className: "row" })).forEach((row, at) => {
    resize(row, rows[at].length, () => element("button")).forEach((button, column) => {
      const key = rows[at][column];
      const label = shifted && key.types === key.label ? key.label.toUpperCase() : key.label;
      button.replaceChildren(label, key.hint ? element("small", {}, key.hint) : "");
      setStyle(button, key.style);
      button.ariaLabel = key.name ?? label;
      button.ariaPressed = key.action === "shift" ? String(shifted) : null;
      button.onclick = () => press(key);
    });
  });
}

// A screen reader passes over punctuation, which alone tells "you." from "you?".
const spoken = (word) => word.replace(/[.,?!]$/, (mark) => ` ${MARK_NAMES[mark]}`).trim();

// Every slot stays, filled or not, so that only a long word moves a target.
export function drawSuggestions(container, suggestions, slots, pick) {
  resize(container, slots, () => element("button", { dir: "auto" })).forEach((button, at) => {
    const suggestion = suggestions[at];
    button.textContent = suggestion?.word ?? "";
    button.ariaLabel = suggestion ? spoken(suggestion.word) : "No suggestion";
    setStyle(button, suggestion?.kind === "correction" ? "correction" : "");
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
