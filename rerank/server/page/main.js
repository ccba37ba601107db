// Joins the message, the server and the screen. Nothing that the person does waits long for the server.

import { NO_ANSWER, within } from "./api.js";
import { fit } from "./fitting.js";
import { rowsFor } from "./layouts.js";
import { Menu } from "./menu.js";
import { Message } from "./message.js";
import { fetchOffer, noOffer } from "./offers.js";
import { Profile } from "./profile.js";
import { Scanner } from "./scanner.js";
import { pace, rest } from "./settings.js";
import { speak } from "./speech.js";
import { settings } from "./storage.js";
import { listenForSwitch } from "./switch.js";
import { TextBox } from "./textbox.js";
import { $, drawFrame, drawKeys, drawReasons, drawSavings, drawSpelling, drawSuggestions, report } from "./views.js";

const SLOTS = 5;
const PATIENCE_MS = 1500;
const HEARTBEAT_MS = 2000;

const [message, profile, kept] = [new Message(), new Profile(), new Set()];
const view = { mode: settings.read("mode", "full"), shifted: false, symbols: false, spelling: false, page: 0, letters: {} };
let offer = noOffer(null);
let request = { controller: new AbortController(), done: Promise.resolve() };
let presses = Promise.resolve();
// Why the server is of no use just now, or "".
let trouble = "";

const textBox = new TextBox($("message"), message, () => {
  report(trouble, true);
  refresh();
});
const menu = new Menu({ profile, message, perform, report, setMode });
const visibleRows = () => [...document.querySelectorAll("#typing .row")].filter((row) => row.offsetParent);
const scanner = new Scanner({ rows: visibleRows, seconds: () => pace.value, announce: (text) => ($("scanned").textContent = text) });
const patience = () => (trouble === NO_ANSWER ? 0 : PATIENCE_MS);
const shown = () => offer.suggestions.slice(view.page * SLOTS, (view.page + 1) * SLOTS);

// Presses are carried out in order, each on the suggestions that the one before led to.
function perform(action) {
  presses = presses.then(async () => {
    report(trouble, true);
    textBox.readSelection();
    try {
      await action();
    } catch (error) {
      report(error.message, true);
    }
    profile.deliver().catch((error) => (error.lasting ? report(error.message, true) : setTrouble(error.message)));
    refresh();
  });
}

function setTrouble(text) {
  if (text !== trouble && (text || $("status").textContent === trouble)) report(text, true);
  trouble = text;
}

// Scanning pauses for the new order of the letters. An answer that comes late moves none of them.
async function refresh() {
  message.save(profile.info.private);
  profile.save(message.identity.id);
  textBox.draw();
  drawSavings($("savings"), message);
  scanner.stop();
  $("typing").ariaBusy = "true";
  const mine = renewOffer({ late: false });
  const inTime = await within(patience(), mine.done);
  if (mine !== request) return;
  mine.late = true;
  if (!inTime) setTrouble(trouble || NO_ANSWER);
  if (offer.state !== message.state) offer = noOffer(message.state);
  view.letters = offer.letters;
  draw();
  if (view.mode === "scan") scanner.start();
  await mine.done;
  if (request.late) $("typing").ariaBusy = "false";
}

// A `late` answer draws itself, as nothing is waiting for it.
function renewOffer({ late }) {
  request.controller.abort();
  const controller = new AbortController();
  const [{ state }, { signal }] = [message, controller];
  const fetching = fetchOffer(state, { withLetters: view.mode === "scan", kept, signal });
  const take = ([fresh]) => {
    if (signal.aborted) return;
    if (offer.state !== state) view.page = 0;
    [offer, message.closers] = [fresh, fresh.closers];
    if (trouble === NO_ANSWER || !profile.outbox.length) setTrouble("");
    if (state.digits && shown()[0]?.kind === "correction") report("No word fits these keys. These are one key away.");
    if (request.late) draw();
  };
  const fail = (error) => {
    if (signal.aborted) return;
    request.failed = true;
    setTrouble(error.message);
  };
  return (request = { controller, late, done: Promise.all([fetching, menu.load(signal)]).then(take, fail) });
}

async function heartbeat() {
  const before = JSON.stringify(profile.info);
  try {
    await profile.synchronise();
    if (JSON.stringify(profile.info) !== before) refresh();
    else if (request.failed && request.late) renewOffer({ late: true });
  } catch (error) {
    request.failed ||= error.message === NO_ANSWER;
    setTrouble(error.message);
  }
  setTimeout(heartbeat, HEARTBEAT_MS);
}

function draw() {
  const { state } = offer;
  const onOffer = (action) => (chosen) => perform(() => state === message.state && action(chosen));
  drawFrame({ mode: view.mode, info: profile.info, menuOpen: menu.open, seconds: pace.value });
  drawKeys($("keys"), rowsFor(profile.info, view), view.shifted, (key) => perform(() => press(key)));
  drawSuggestions($("suggestions"), shown(), SLOTS, onOffer(pick));
  drawSpelling($("spelling"), offer.misspelling, {
    correct: onOffer((chosen) => message.correct(chosen)),
    keep: (word) => perform(() => kept.add(word)),
  });
  drawReasons($("why"), shown());
  if (menu.open) menu.draw($("menu"), view.mode);
  visibleRows().forEach(fit);
  scanner.redrawn();
}

function pick(suggestion) {
  message.pick(suggestion);
  Object.assign(view, { shifted: false, spelling: false });
}

// Make the keypad's presses into the first word shown. Whether none are left over.
async function settleDigits() {
  if (!message.state.digits) return true;
  if (offer.state !== message.state) await within(2 * patience(), request.done);
  if (offer.state === message.state && shown().length) pick(shown()[0]);
  else report(request.failed || trouble ? "The server does not answer. Choose Spell to go on." : "No word fits these keys. Delete some, or choose Spell.", true);
  return !message.state.digits;
}

const ACTIONS = {
  erase: () => message.erase(),
  shift: () => (view.shifted = !view.shifted),
  symbols: () => (view.symbols = !view.symbols),
  accept: () => (message.state.digits ? settleDigits() : message.type(" ")),
  more: () => (view.page = (view.page + 1) * SLOTS < offer.suggestions.length ? view.page + 1 : 0),
  spell() {
    message.dropDigits();
    view.spelling = true;
  },
};

async function press({ types, digit, action }) {
  if (digit) return message.pressDigit(digit);
  if (action) {
    if (action !== "erase" && action !== "accept") message.presses += 1;
    return ACTIONS[action]();
  }
  if (!(await settleDigits())) return;
  message.type(view.shifted ? types.toUpperCase() : types);
  Object.assign(view, { shifted: false, spelling: view.spelling && types !== " " });
}

function learn() {
  if (!message.identity.private) profile.learn(message.identity.id, message.text.trim());
}

// Whoever leaves One switch by the switch finds it on the button that leads back.
function setMode(mode) {
  if (menu.open && view.mode === "scan" && mode !== "scan") $("modes").lastElementChild.focus();
  if (menu.open) menu.toggle();
  Object.assign(view, { mode, symbols: false, spelling: false });
  settings.write("mode", mode);
  message.dropDigits();
  if (mode === "scan") report("Your switch is Space, Enter, or a click on the message. Esc stops scanning.");
}

const onClick = (button, action) => button.addEventListener("click", () => perform(action));

onClick($("undo"), () => message.undo());
onClick($("speak"), async () => {
  await settleDigits();
  speak(message.text, profile.info.language, (problem) => report(problem, true));
  learn();
});
onClick($("done"), async () => {
  await settleDigits();
  learn();
  message.finish();
  kept.clear();
});
onClick($("private"), () => profile.setPrivate(!profile.info.private));
onClick($("open-menu"), () => menu.toggle());
for (const button of $("modes").children) onClick(button, () => setMode(button.dataset.mode));
for (const button of $("rulings").children) {
  onClick(button, () => {
    if (!$("word").value.trim()) throw new Error("Write the word in the box first.");
    menu.rule(button.dataset.op, $("word").value);
    $("word").value = "";
  });
}
$("seconds").addEventListener("change", ({ target }) => pace.set(target.valueAsNumber));
listenForSwitch({ box: $("message"), active: () => view.mode === "scan", restSeconds: () => rest.value, press: () => scanner.press() });
document.addEventListener("keydown", ({ key }) => key === "Escape" && view.mode === "scan" && perform(() => setMode("full")));
window.addEventListener("resize", () => visibleRows().forEach(fit));

textBox.draw();
textBox.focus();
within(PATIENCE_MS, heartbeat()).then(refresh);
