// The menu, which takes the keys' place: what was learned, with ways to remove it, and the settings.
// It is all rows of buttons, so that one switch reaches everything.

import { ask, call } from "./api.js";
import { MODES, pace, rest } from "./settings.js";
import { drawMenu } from "./views.js";

const PAGE_ROWS = 4;
const TABS = ["Words", "Phrases", "Messages", "Blocked", "Settings"];
const NOTHING = {
  Words: "No words.",
  Phrases: "No phrases.",
  Messages: "No message has been learned in this tab.",
  Blocked: "No blocked words.",
};

const some = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

export class Menu {
  open = false;
  #tab = TABS[0];
  #page = 0;
  #sought = "";
  #entries = null;

  constructor({ profile, message, perform, report, setMode }) {
    Object.assign(this, { profile, message, perform, report, setMode });
  }

  toggle() {
    [this.open, this.#sought] = [!this.open, ""];
    this.#turnTo(TABS[0]);
  }

  // Forget, block or allow a word, and say what came of it. It is not waited for, so that a stall holds up no key.
  rule(operation, word) {
    const outcome = async () => {
      if (operation !== "forget") {
        await call(operation, { word });
        return `${operation === "block" ? "Blocked" : "Allowed"} “${word}”.`;
      }
      const { words, phrases } = await this.profile.forget(word);
      if (!words.length && !phrases.length) return `Nothing was learned of “${word}”. Block stops it being offered.`;
      return `Forgot ${some(words.length, "word")} and ${some(phrases.length, "phrase")}.`;
    };
    outcome().then(
      (text) => this.perform(() => this.report(text)),
      (error) => this.report(error.message, true),
    );
  }

  // Fetch the list as far as one entry past this page.
  async load(signal) {
    const tab = this.#tab;
    if (!this.open || !["Words", "Phrases", "Blocked"].includes(tab)) return;
    await Promise.allSettled([this.profile.deliver()]);
    const fields = { limit: (this.#page + 1) * PAGE_ROWS + 1, containing: this.#sought };
    const answer = await ask(tab === "Phrases" ? "phrases" : "words", fields, signal);
    const counted = Object.entries(answer.phrases ?? answer.words).sort((a, b) => b[1] - a[1]);
    if (tab === this.#tab) this.#entries = tab === "Blocked" ? answer.blocked.map((word) => [word]) : counted;
  }

  draw(container, mode) {
    const tabs = TABS.map((label) => ({ label, pressed: label === this.#tab, run: () => this.#turnTo(label) }));
    const rows = this.#tab === "Settings" ? this.#settings(mode) : this.#list();
    drawMenu(container, [{ buttons: tabs }, ...rows], this.perform);
  }

  #turnTo(tab) {
    [this.#tab, this.#page, this.#entries] = [tab, 0, null];
  }

  #list() {
    const all = this.#tab === "Messages" ? this.#messages() : this.#entries?.map((entry) => this.#entry(...entry));
    if (all) this.#page = Math.min(this.#page, Math.max(Math.ceil(all.length / PAGE_ROWS) - 1, 0));
    const from = this.#page * PAGE_ROWS;
    const rows = Array.from({ length: PAGE_ROWS }, (_, at) => all?.[from + at] ?? { buttons: [] });
    if (all?.length === 0) rows[0].text = NOTHING[this.#tab];
    const previous = { label: "Previous", run: from > 0 && (() => (this.#page -= 1)) };
    const next = { label: "Next", run: all?.length > from + PAGE_ROWS && (() => (this.#page += 1)) };
    return [...rows, { buttons: [previous, ...this.#finder(), next] }];
  }

  // The word to find is written in the message, where every input method can write it.
  #finder() {
    if (!["Words", "Phrases"].includes(this.#tab)) return [];
    const { word } = this.message;
    const seek = (sought) => () => ([this.#sought, this.#page] = [sought, 0]);
    if (this.#sought) return [{ label: "Show all", run: seek("") }];
    return [word ? { label: `Find “${word}”`, run: seek(word) } : { label: "Write a word to find it" }];
  }

  #entry(text, count) {
    const labels = { Words: ["Forget", "Block"], Phrases: ["Forget"], Blocked: ["Allow"] }[this.#tab];
    const button = (label) => ({ label, name: `${label} ${text}`, run: () => this.rule(label.toLowerCase(), text) });
    return { text, count, buttons: labels.map(button) };
  }

  #messages() {
    const row = (message) => {
      const run = () => {
        this.profile.takeBack(message);
        this.report("That message is taken back.");
      };
      return { text: message.text, buttons: [{ label: "Take back", name: `Take back ${message.text}`, run }] };
    };
    return this.profile.messages.filter(({ withdrawn }) => !withdrawn).map(row);
  }

  #settings(current) {
    const timing = (text, seconds, less, more) => ({
      text: `${text}: ${seconds.value}\u00a0s`,
      buttons: [{ label: more, run: () => seconds.nudge(1) }, { label: less, run: () => seconds.nudge(-1) }],
    });
    const mode = ([name, label]) => ({ label, pressed: name === current, run: () => this.setMode(name) });
    return [
      timing("A step of the scan", pace, "Faster", "Slower"),
      timing("Ignore a second press for", rest, "Shorter", "Longer"),
      { buttons: Object.entries(MODES).map(mode) },
      { buttons: [] },
      { buttons: [] },
    ];
  }
}
