// The menu, which takes the keys' place: what was learned, with ways to remove it, and the settings.
// It is all rows of buttons, so that one switch reaches everything.

import { ask, call } from "./api.js";
import { nameOfModel, say } from "./language.js";
import { inRows } from "./layouts.js";
import { holds } from "./profile.js";
import { MODES, pace, rest } from "./settings.js";
import { drawMenu } from "./views.js";

const PAGE_ROWS = 4;
const MODELS_A_ROW = 4;
const TABS = ["words", "phrases", "messages", "blocked", "settings"];
const RULINGS = { words: ["forget", "block"], phrases: ["forget"], blocked: ["allow"] };

const actingOn = (text, action, run) => ({ label: say(action), name: say("act_on", { action: say(action), text }), run });

export class Menu {
  open = false;
  #tab = TABS[0];
  #page = 0;
  #sought = "";
  #entries = null;

  constructor({ profile, message, conversation, perform, report, setMode, setModel }) {
    Object.assign(this, { profile, message, conversation, perform, report, setMode, setModel });
  }

  toggle() {
    [this.open, this.#sought] = [!this.open, ""];
    this.#turnTo(TABS[0]);
  }

  clearConversation() {
    this.conversation.clear();
    this.report(say("cleared"));
  }

  // Forget, block or allow a word, and say what came of it. It is not waited for, so that a stall holds up no key.
  rule(operation, word) {
    const outcome = async () => {
      if (operation !== "forget") {
        await call(operation, { word, model: this.profile.model.name });
        return say(`did_${operation}`, { word });
      }
      this.conversation.drop(({ text }) => holds(text, word));
      const { words, phrases } = await this.profile.forget(word);
      if (!words.length && !phrases.length) return say("never_learned", { word });
      return say("did_forget", { words: say("count_words", { count: words.length }), phrases: say("count_phrases", { count: phrases.length }) });
    };
    outcome().then(
      (text) => this.perform(() => this.report(text)),
      (error) => this.report(error.message, true),
    );
  }

  // Fetch the list as far as one entry past this page.
  async load(signal) {
    const tab = this.#tab;
    if (!this.open || !RULINGS[tab]) return;
    await Promise.allSettled([this.profile.deliver()]);
    const fields = { limit: (this.#page + 1) * PAGE_ROWS + 1, containing: this.#sought, model: this.profile.model.name };
    const answer = await ask(tab === "phrases" ? "phrases" : "words", fields, signal);
    const counted = Object.entries(answer.phrases ?? answer.words).sort((a, b) => b[1] - a[1]);
    if (tab === this.#tab) this.#entries = tab === "blocked" ? answer.blocked.map((word) => [word]) : counted;
  }

  draw(container, mode) {
    const tabs = TABS.map((tab) => ({ label: say(tab), pressed: tab === this.#tab, run: () => this.#turnTo(tab) }));
    const rows = this.#tab === "settings" ? this.#settings(mode) : this.#list();
    drawMenu(container, [{ buttons: tabs }, ...rows], this.perform);
  }

  #turnTo(tab) {
    [this.#tab, this.#page, this.#entries] = [tab, 0, null];
  }

  #list() {
    const all = this.#tab === "messages" ? this.#messages() : this.#entries?.map((entry) => this.#entry(...entry));
    if (all) this.#page = Math.min(this.#page, Math.max(Math.ceil(all.length / PAGE_ROWS) - 1, 0));
    const from = this.#page * PAGE_ROWS;
    const rows = Array.from({ length: PAGE_ROWS }, (_, at) => all?.[from + at] ?? { buttons: [] });
    if (all?.length === 0) rows[0].caption = say(`no_${this.#tab}`);
    const previous = { label: say("previous"), run: from > 0 && (() => (this.#page -= 1)) };
    const next = { label: say("next"), run: all?.length > from + PAGE_ROWS && (() => (this.#page += 1)) };
    return [...rows, { buttons: [previous, ...this.#finder(), next] }];
  }

  // The word to find is written in the message, where every input method can write it.
  #finder() {
    if (!["words", "phrases"].includes(this.#tab)) return [];
    const { word } = this.message;
    const seek = (sought) => () => ([this.#sought, this.#page] = [sought, 0]);
    if (this.#sought) return [{ label: say("show_all"), run: seek("") }];
    return [word ? { label: say("find", { word }), run: seek(word) } : { label: say("find_what") }];
  }

  #entry(text, count) {
    return { text, count, buttons: RULINGS[this.#tab].map((ruling) => actingOn(text, ruling, () => this.rule(ruling, text))) };
  }

  #messages() {
    const row = (message) => {
      const run = () => {
        this.profile.takeBack(message);
        this.conversation.drop(({ id }) => id === message.id);
        this.report(say("taken_back"));
      };
      return { text: message.text, buttons: [actingOn(message.text, "take_back", run)] };
    };
    return this.profile.messages.filter(({ withdrawn }) => !withdrawn).map(row);
  }

  #settings(current) {
    const timing = (name, seconds, less, more) => ({
      caption: say(name, { seconds: seconds.value }),
      buttons: [{ label: say(more), run: () => seconds.nudge(1) }, { label: say(less), run: () => seconds.nudge(-1) }],
    });
    const mode = (name) => ({ label: say(name), pressed: name === current, run: () => this.setMode(name) });
    const clear = { label: say("clear_conversation"), run: !this.conversation.isEmpty && (() => this.clearConversation()) };
    return [
      timing("pace", pace, "faster", "slower"),
      timing("rest", rest, "shorter", "longer"),
      { buttons: MODES.map(mode) },
      ...this.#models().map((buttons) => ({ buttons })),
      { buttons: [clear] },
    ];
  }

  #models() {
    const { models, model: current } = this.profile;
    const button = (model) => ({ label: nameOfModel(model, models), lang: model.language, pressed: model === current, run: () => this.setModel(model) });
    return models.length > 1 ? inRows(models.map(button), MODELS_A_ROW) : [[]];
  }
}
