// Joins the message, the server and the screen.

import { call } from "./api.js";
import * as layouts from "./layouts.js";
import { Message } from "./message.js";
import { Scanner } from "./scanner.js";
import { latestMisspelling } from "./spelling.js";
import { speak } from "./speech.js";
import { drawKeys, drawReasons, drawSavings, drawSpelling, drawSuggestions } from "./views.js";

const SLOTS = 5;
const KEYPAD_WORDS = 100;
const $ = (id) => document.getElementById(id);

const message = new Message();
const kept = new Set();
const view = { mode: localStorage.mode ?? "full", shifted: false, symbols: false, spelling: false, page: 0 };
let info = { language: "en", layout: { 2: "abcdefghijklmnopqrstuvwxyz" }, private: false };
let offer = { state: null, suggestions: [], letters: {} };
let latestRequest = Promise.resolve();
let refreshes = 0;
let presses = Promise.resolve();
let learned = "";
let touchedByPrivacy = false;

const scanner = new Scanner({
  rows: () => [...document.querySelectorAll("#typing .row")],
  seconds: () => Math.min(Math.max($("seconds").valueAsNumber || 1, 0.2), 10),
  announce: (text) => ($("scanned").textContent = text),
});
const onKeypad = () => view.mode === "keypad" && !view.spelling;
const shown = () => offer.suggestions.slice(view.page * SLOTS, (view.page + 1) * SLOTS);

function report(text, alarm = false) {
  $("status").textContent = text;
  $("status").classList.toggle("alarm", alarm);
}

// Presses are carried out in order, each on the suggestions that the one before led to.
function perform(action) {
  presses = presses.then(async () => {
    report("");
    try {
      await action();
    } catch (error) {
      report(error.message, true);
    }
    latestRequest = refresh();
  });
}

async function refresh() {
  const { state } = message;
  const request = { text: state.before, after: state.after, units: "utf16", closers: true };
  const turn = ++refreshes;
  scanner.stop();
  drawMessage();
  $("typing").ariaBusy = "true";
  const fresh = { state, suggestions: [], letters: {} };
  try {
    if (view.mode === "scan") fresh.letters = (await call("next_letters", { text: state.before })).letters;
    Object.assign(fresh, await (state.digits ? keypadWords(request, state.digits) : call("suggest", request)));
    fresh.misspelling = await latestMisspelling(state, kept);
  } catch (error) {
    report(error.message, true);
  }
  if (turn !== refreshes) return;
  if (offer.state !== state) view.page = 0;
  offer = fresh;
  draw();
  $("typing").ariaBusy = "false";
}

// The likeliest word of just this length comes first, so that 0 takes it. The rest are all within reach of More.
async function keypadWords(request, keys) {
  const ask = (fields) => call("suggest", { ...request, keys, ...fields });
  const [{ suggestions: exact, closers }, longer] = await Promise.all([ask({ completions: false, k: KEYPAD_WORDS }), ask({})]);
  const all = [...exact.slice(0, 1), ...longer.suggestions, ...exact];
  return { suggestions: all.filter(({ word }, at) => all.findIndex((other) => other.word === word) === at), closers };
}

function drawMessage() {
  const { before, digits, after } = message.state;
  const box = $("message");
  if (box.value !== before + digits + after) {
    box.value = before + digits + after;
    box.selectionStart = box.selectionEnd = before.length + digits.length;
    if (!after) box.scrollTop = box.scrollHeight;
  }
  drawSavings($("savings"), message);
}

function draw() {
  const alphabet = layouts.alphabetOf(info.layout);
  let rows = layouts.fullKeyboard(alphabet);
  if (view.symbols) rows = layouts.symbols();
  else if (view.mode === "scan") rows = layouts.scanning(alphabet, offer.letters);
  else if (onKeypad()) rows = layouts.keypad(info.layout);
  const { state } = offer;
  drawKeys($("keys"), rows, view.shifted, (key) => perform(() => press(key)));
  drawSuggestions($("suggestions"), shown(), SLOTS, (chosen) => perform(() => state === message.state && pick(chosen)));
  drawSpelling($("spelling"), offer.misspelling, {
    correct: (chosen) => perform(() => state === message.state && message.correct(chosen)),
    keep: (word) => perform(() => kept.add(word)),
  });
  drawReasons($("why"), shown());
  for (const button of $("modes").children) button.ariaPressed = String(button.dataset.mode === view.mode);
  $("private").ariaPressed = String(info.private);
  $("pace").hidden = view.mode !== "scan";
  $("storage").textContent = storageNote();
  if (view.mode === "scan") scanner.start();
}

function storageNote() {
  if (info.private) return "Private mode: nothing is learned.";
  const when = "A message is learned when you speak it or begin a new one";
  return info.stored ? `${when}.` : `${when}, until the server stops. Start it with --profile to keep your words.`;
}

function pick(suggestion) {
  message.pick(suggestion, offer.closers);
  Object.assign(view, { shifted: false, spelling: false });
}

async function settleDigits() {
  if (!message.state.digits) return;
  await latestRequest;
  if (!shown().length) throw new Error("No word fits these keys. Delete some, or choose Spell.");
  pick(shown()[0]);
}

const ACTIONS = {
  erase: () => message.erase(),
  shift: () => (view.shifted = !view.shifted),
  symbols: () => (view.symbols = !view.symbols),
  accept: () => (message.state.digits ? settleDigits() : message.type(" ")),
  more: () => (view.page = (view.page + 1) * SLOTS < offer.suggestions.length ? view.page + 1 : 0),
  spell() {
    message.state = { ...message.state, digits: "" };
    view.spelling = true;
  },
};

async function press({ types, digit, action }) {
  if (digit) return message.pressDigit(digit);
  if (action) {
    if (action !== "erase" && action !== "accept") message.presses += 1;
    return ACTIONS[action]();
  }
  await settleDigits();
  message.type(view.shifted ? types.toUpperCase() : types);
  Object.assign(view, { shifted: false, spelling: view.spelling && types !== " " });
}

// Only what is new since the last time, and nothing of a message that was partly written in private mode.
async function learn() {
  const text = message.text.trim();
  const addition = text.startsWith(learned) && /^\P{L}|^$/u.test(text.slice(learned.length)) ? text.slice(learned.length) : text;
  if (addition && !touchedByPrivacy) await call("learn", { text: addition });
  learned = text;
}

const onClick = (button, action) => button.addEventListener("click", () => perform(action));

onClick($("undo"), () => message.undo());
onClick($("speak"), async () => {
  await settleDigits();
  speak(message.text, info.language, (problem) => report(problem, true));
  await learn();
});
onClick($("done"), async () => {
  await settleDigits();
  try {
    await learn();
  } finally {
    message.finish();
    kept.clear();
    [learned, touchedByPrivacy] = ["", info.private];
  }
});
onClick($("private"), async () => {
  info.private = !info.private;
  touchedByPrivacy = info.private || message.text !== "";
  await call("set_modes", { private: info.private });
});
for (const button of $("modes").children) {
  onClick(button, () => {
    Object.assign(view, { mode: (localStorage.mode = button.dataset.mode), symbols: false, spelling: false });
    message.state = { ...message.state, digits: "" };
    if (view.mode === "scan") report("Your switch is Space, Enter, or a click on the message. Esc stops scanning.");
  });
}
for (const button of $("rulings").children) {
  onClick(button, async () => {
    if (!$("word").value.trim()) throw new Error("Write the word in the box first.");
    await call(button.dataset.op, { word: $("word").value });
    $("word").value = "";
    report(button.dataset.done);
  });
}

$("message").addEventListener("input", ({ target: { value, selectionEnd } }) => {
  message.edit(value.slice(0, selectionEnd), value.slice(selectionEnd));
  latestRequest = refresh();
});
for (const event of ["click", "keyup"]) {
  $("message").addEventListener(event, ({ type, target }) => {
    if (view.mode === "scan") return type === "click" && scanner.press();
    if (!message.state.digits && message.moveCursor(target.selectionEnd)) latestRequest = refresh();
  });
}
$("seconds").value = localStorage.seconds ?? 1;
$("seconds").addEventListener("change", ({ target }) => (localStorage.seconds = target.value));
for (const type of ["keydown", "keyup"]) {
  document.addEventListener(type, (event) => {
    if (view.mode !== "scan" || event.target === $("word")) return;
    if (event.key === "Escape" && type === "keydown") $("modes").firstElementChild.click();
    if (event.key !== " " && event.key !== "Enter") return;
    event.preventDefault();
    if (type === "keydown" && !event.repeat) scanner.press();
  });
}

perform(async () => {
  info = await call("info");
  touchedByPrivacy = info.private;
  $("message").lang = $("suggestions").lang = $("spelling").lang = info.language;
});
