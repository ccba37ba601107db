// Drawing. Text from the person or the server only ever becomes text nodes.

import { language, nameOfModel, say } from "./language.js";
import { upper } from "./layouts.js";

export const $ = (id) => document.getElementById(id);

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

// The properties of an element that holds the person's own language.
const own = () => ({ dir: "auto", lang: language.code });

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

// A screen reader is made to say a text again when it is set, so only changes are.
function update(target, property, value) {
  if (target[property] !== value) target[property] = value;
}

// A narrow screen shows the short form.
function setLongAndShort(target, long, short) {
  update(target.firstElementChild, "textContent", long);
  target.dataset.short = short;
}

export function drawLabels({ model, models }) {
  document.documentElement.lang = language.labelled;
  for (const id of ["heard", "message", "suggestions", "word"]) $(id).lang = language.code;
  for (const [key, property] of Object.entries({ label: "textContent", name: "ariaLabel", hint: "placeholder" })) {
    for (const each of document.querySelectorAll(`[data-${key}]`)) update(each, property, say(each.dataset[key]));
  }
  const name = nameOfModel(model, models);
  setLongAndShort($("next-model"), name, model.language.toUpperCase());
  Object.assign($("next-model"), { hidden: models.length < 2, ariaLabel: say("next_model", { name }) });
}

export function drawHeard({ heard, isEmpty }) {
  update($("heard"), "value", heard);
  $("clear").disabled = isEmpty;
}

export function drawFrame({ mode, info, menuOpen, seconds }) {
  for (const button of $("modes").children) button.ariaPressed = String(button.dataset.mode === mode);
  $("private").ariaPressed = String(info.private);
  $("open-menu").ariaExpanded = String(menuOpen);
  $("open-menu").textContent = say(menuOpen ? "close_menu" : "menu");
  $("menu").hidden = !menuOpen;
  $("suggestions").hidden = $("keys").hidden = $("spelling").hidden = menuOpen;
  $("pace").hidden = mode !== "scan";
  if (document.activeElement !== $("seconds")) $("seconds").value = seconds;
  $("storage").textContent = say(info.private ? "learns_nothing" : info.stored ? "learns" : "learns_for_now");
}

// A row has `buttons`, perhaps after a `caption`, or after the person's own `text` and its `count`.
// A button with nothing to `run` is disabled.
export function drawMenu(container, rows, perform) {
  resize(container, rows.length, () => element("div", { className: "row" })).forEach((row, at) => {
    const { caption, text = caption, count, buttons } = rows[at];
    const [first, ...made] = resize(row, buttons.length + 1, () => element(row.children.length ? "button" : "p", { dir: "auto" }));
    first.replaceChildren(text ?? "", count ? element("small", {}, ` ×\u00a0${count}`) : "");
    first.hidden = !text;
    buttons.forEach(({ label, name, lang = language.labelled, pressed, run }, column) => {
      const ariaPressed = pressed === undefined ? null : String(pressed);
      Object.assign(made[column], { textContent: label, lang, ariaLabel: name ?? label, ariaPressed, disabled: !run });
      made[column].onclick = () => perform(run);
    });
  });
}

export function drawKeys(container, rows, shifted, press) {
  resize(container, rows.length, () => element("div", { className: "row" })).forEach((row, at) => {
    resize(row, rows[at].length, () => element("button")).forEach((button, column) => {
      const key = rows[at][column];
      const label = shifted && key.types === key.label ? upper(key.label) : key.label;
      button.replaceChildren(label, key.hint ? element("small", {}, key.hint) : "");
      setStyle(button, key.style);
      button.ariaLabel = key.name ?? label;
      button.lang = key.name || key.style === "named" ? language.labelled : language.code;
      button.ariaPressed = key.action === "shift" ? String(shifted) : null;
      button.onclick = () => press(key);
    });
  });
}

// A screen reader passes over punctuation, which alone tells "you." from "you?".
const spoken = (word) => word.replace(/[.,?!]$/, (mark) => ` ${language.marks[mark]}`).trim();

// Every slot stays, filled or not, so that only a long word moves a target.
// A press that began on one word and ends on another picks neither.
export function drawSuggestions(container, suggestions, slots, pick) {
  resize(container, slots, () => element("button", { dir: "auto" })).forEach((button, at) => {
    const suggestion = suggestions[at];
    button.textContent = suggestion?.word ?? "";
    button.ariaLabel = suggestion ? spoken(suggestion.word) : say("no_suggestion");
    setStyle(button, suggestion?.kind === "correction" ? "correction" : "");
    button.disabled = !suggestion;
    button.onpointerdown = () => (button.pressedWord = suggestion?.word);
    button.onclick = ({ detail }) => {
      if (!detail || (button.pressedWord ?? suggestion.word) === suggestion.word) pick(suggestion);
      button.pressedWord = null;
    };
  });
}

export function drawSpelling(container, misspelling, { correct, keep }) {
  if (!misspelling) return container.replaceChildren();
  const { word, suggestions } = misspelling;
  const offer = (suggestion) =>
    element("button", { ...own(), ariaLabel: say("change", { word, other: suggestion.word }), onclick: () => correct(suggestion) }, suggestion.word);
  const keeping = element("button", { className: "named", ariaLabel: say("act_on", { action: say("keep"), text: word }), onclick: () => keep(word) }, say("keep"));
  container.replaceChildren(element("span", own(), word), ...suggestions.map(offer), keeping);
}

export function drawReasons(container, suggestions, late) {
  const scorers = [...new Set(suggestions.flatMap(({ parts }) => Object.keys(parts)))];
  const figure = (value = 0) => value.toFixed(1).replace("-0.0", "0.0").replace("-", "−");
  const heading = (name) => element("th", { scope: "col" }, name);
  const row = ({ word, score, parts }) => {
    const cells = scorers.map((scorer) => {
      const shares = suggestions.map((other) => other.parts[scorer] ?? 0);
      const favoured = parts[scorer] === Math.max(...shares) && parts[scorer] > Math.min(...shares);
      return element("td", favoured ? { className: "favoured", title: say("favoured", { scorer }) } : {}, figure(parts[scorer]));
    });
    return element("tr", {}, element("th", { ...own(), scope: "row" }, word), ...cells, element("td", {}, figure(score)));
  };
  const head = element("thead", {}, element("tr", {}, ...[say("word"), ...scorers, say("score")].map(heading)));
  container.replaceChildren(element("table", {}, head, element("tbody", {}, ...suggestions.map(row))));
  if (late.length) container.append(element("p", {}, say("late", { scorers: late.join(", ") })));
}

export function drawSavings(container, { presses, characters }) {
  const saved = Math.max(characters - presses, 0);
  const share = characters ? Math.round((100 * saved) / characters) : 0;
  setLongAndShort(container, say("savings", { saved, all: characters, share }), `${share}%`);
}
