// Joins the message, the server and the screen. Nothing that the person does waits long for the server.

import { Aim } from "./aim.js";
import { noAnswer, within } from "./api.js";
import { Conversation, listenToField } from "./conversation.js";
import { fit } from "./fitting.js";
import { Keys, onlyShows } from "./keys.js";
import { say, setLanguage } from "./language.js";
import { rowsFor } from "./layouts.js";
import { Menu } from "./menu.js";
import { Message } from "./message.js";
import { Offers, SLOTS } from "./offers.js";
import { Profile } from "./profile.js";
import { Scanner } from "./scanner.js";
import { pace, rest } from "./settings.js";
import { speak } from "./speech.js";
import { settings } from "./storage.js";
import { listenForSwitch } from "./switch.js";
import { TextBox } from "./textbox.js";
import { $, drawFrame, drawHeard, drawKeys, drawLabels, drawReasons, drawSavings, drawSpelling, drawSuggestions, report } from "./views.js";

const PATIENCE_MS = 1500;
const HEARTBEAT_MS = 2000;

const [message, profile, conversation, aim] = [new Message(), new Profile(), new Conversation(), new Aim($("suggestions"))];
const view = { mode: settings.read("mode", "full"), shifted: false, symbols: false, spelling: false, letters: {} };
let request = { controller: new AbortController(), done: Promise.resolve() };
let presses = Promise.resolve();
// The error that makes the server of no use just now, if any.
let trouble = null;

const reportTrouble = () => report(trouble?.message ?? "", true);
const patience = () => (trouble?.unanswered ? 0 : PATIENCE_MS);
const visibleRows = () => [...document.querySelectorAll("#typing .row")].filter((row) => row.offsetParent);

const textBox = new TextBox($("message"), message, () => {
  reportTrouble();
  refresh();
});
const offers = new Offers({ aim, onBetterWords: () => draw(drawWords), onLateSpelling: () => draw(drawCorrections) });
const keys = new Keys({
  message,
  view,
  offers,
  awaitWords: () => within(2 * patience(), request.done),
  explainNoWord: () => report(say(request.failed || trouble ? "no_answer_spell" : "no_fit"), true),
});
const menu = new Menu({ profile, message, conversation, perform, report, setMode, setModel });
const scanner = new Scanner({ rows: visibleRows, seconds: () => pace.value, announce: (text) => ($("scanned").textContent = text) });

// Presses are carried out in order, each on the suggestions that the one before led to.
function perform(action, show = refresh) {
  presses = presses.then(async () => {
    reportTrouble();
    textBox.readSelection();
    try {
      await action();
    } catch (error) {
      report(error.message, true);
    }
    profile.deliver().catch((error) => (error.lasting ? report(error.message, true) : setTrouble(error)));
    show();
  });
}

function setTrouble(error) {
  const [old, text] = [trouble?.message ?? "", error?.message ?? ""];
  if (text !== old && (text || $("status").textContent === old)) report(text, true);
  trouble = error;
}

// Scanning pauses for the new order of the letters. An answer that comes late moves none of them.
async function refresh() {
  setLanguage(profile.model.language);
  conversation.setPrivate(profile.info.private);
  message.save(profile.info.private);
  profile.save(message.identity.id);
  textBox.draw();
  drawHeard(conversation);
  drawSavings($("savings"), message);
  scanner.stop();
  $("typing").ariaBusy = "true";
  const mine = renewOffer({ late: false });
  const inTime = await within(patience(), mine.done);
  if (mine !== request) return;
  mine.late = true;
  if (!inTime) setTrouble(trouble ?? noAnswer());
  offers.dropUnlessFor(message.state);
  view.letters = offers.current.letters;
  draw();
  if (view.mode === "scan") scanner.start();
  await mine.done;
  if (request.late) $("typing").ariaBusy = "false";
}

// A `late` answer draws itself, as nothing is waiting for it.
function renewOffer({ late }) {
  request.controller.abort();
  const controller = new AbortController();
  const { signal } = controller;
  const question = { state: message.state, model: profile.model.name, conversation: conversation.around(message.identity.id) };
  const fetching = offers.renew(question, { withLetters: view.mode === "scan", signal });
  const take = () => {
    if (signal.aborted) return;
    message.closers = offers.current.closers;
    if (trouble?.unanswered || !profile.outbox.length) setTrouble(null);
    if (request.late) draw();
  };
  const fail = (error) => {
    if (signal.aborted) return;
    request.failed = true;
    setTrouble(error);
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
    request.failed ||= error.unanswered;
    setTrouble(error);
  }
  setTimeout(heartbeat, HEARTBEAT_MS);
}

function draw(part = drawAll) {
  const { state } = offers.current;
  part((action) => (chosen) => perform(() => state === message.state && action(chosen)));
  visibleRows().forEach(fit);
  scanner.redrawn();
}

// `onOffer` makes a press that counts only while the message is as it was when the offer was made.
function drawAll(onOffer) {
  drawLabels(profile);
  drawFrame({ mode: view.mode, info: profile.info, menuOpen: menu.open, seconds: pace.value });
  drawSavings($("savings"), message);
  const press = (key) => perform(() => keys.press(key), onlyShows(key) ? draw : refresh);
  drawKeys($("keys"), rowsFor(profile.model.layout, view), view.shifted, press);
  drawWords(onOffer);
  drawCorrections(onOffer);
  if (menu.open) menu.draw($("menu"), view.mode);
}

function drawWords(onOffer) {
  const { shown, current } = offers;
  if (current.state?.digits && shown[0]?.kind === "correction") report(say("one_key_away"));
  drawSuggestions($("suggestions"), shown, SLOTS, onOffer((chosen) => keys.pick(chosen)));
  drawReasons($("why"), shown, current.late);
}

function drawCorrections(onOffer) {
  const keep = (word) => perform(() => offers.spelling.kept.add(word));
  drawSpelling($("spelling"), offers.current.misspelling, { correct: onOffer((chosen) => message.correct(chosen)), keep });
}

// The message is said, or finished.
function send() {
  const [{ identity }, text] = [message, message.text.trim()];
  if (!identity.private) profile.learn(identity.id, text);
  conversation.answer(identity, text);
}

// Whoever leaves One switch by the switch finds it on the button that leads back.
function setMode(mode) {
  if (menu.open && view.mode === "scan" && mode !== "scan") $("modes").lastElementChild.focus();
  if (menu.open) menu.toggle();
  Object.assign(view, { mode, symbols: false, spelling: false });
  settings.write("mode", mode);
  message.dropDigits();
  if (mode === "scan") report(say("switch_help"));
}

// The words and the spacing of the model before must not outlast it, even if the server is down.
function setModel(model) {
  if (model.language !== profile.model.language) conversation.drop(() => true);
  profile.choose(model);
  message.dropDigits();
  message.closers = {};
  offers.dropUnlessFor(null);
  if (menu.open) menu.toggle();
}

const onClick = (button, action) => button.addEventListener("click", () => perform(action));

onClick($("undo"), () => message.undo());
onClick($("speak"), async () => {
  await keys.settleDigits();
  speak(message.text, profile.model.language, (problem) => report(say(problem), true));
  send();
});
onClick($("done"), async () => {
  await keys.settleDigits();
  send();
  message.finish();
  offers.spelling.kept.clear();
});
onClick($("private"), () => profile.setPrivate(!profile.info.private));
onClick($("open-menu"), () => menu.toggle());
onClick($("next-model"), () => setModel(profile.nextModel));
onClick($("clear"), () => menu.clearConversation());
for (const button of $("modes").children) onClick(button, () => setMode(button.dataset.mode));
for (const button of $("rulings").children) {
  onClick(button, () => {
    if (!$("word").value.trim()) throw new Error(say("word_first"));
    menu.rule(button.dataset.label, $("word").value);
    $("word").value = "";
  });
}
$("seconds").addEventListener("change", ({ target }) => pace.set(target.valueAsNumber));
const scanning = () => view.mode === "scan";
listenForSwitch({ box: $("message"), active: scanning, restSeconds: () => rest.value, press: () => scanner.press() });
listenToField({ field: $("heard"), conversation, scanning, changed: () => aim.oncePointerIsOff(refresh), leave: () => textBox.focus() });
document.addEventListener("keydown", ({ key }) => key === "Escape" && scanning() && perform(() => setMode("full")));
window.addEventListener("resize", () => visibleRows().forEach(fit));

setLanguage(profile.model.language);
drawLabels(profile);
textBox.draw();
textBox.focus();
within(PATIENCE_MS, heartbeat()).then(refresh);
