// The page's side of the profile. Changes wait in an outbox, in order, until the server has taken them.

import { ask, call } from "./api.js";
import { settings, tab } from "./storage.js";

const REMEMBERED_MESSAGES = 50;
const UNTIL_KNOWN = [{ name: null, language: "en", layout: { 2: "abcdefghijklmnopqrstuvwxyz" } }];

// Whether a text has a word or phrase in it, whatever the case and the punctuation.
export function holds(text, word) {
  const spaced = (each) => ` ${each.toLowerCase().replace(/[^\p{L}\p{M}\p{N}]+/gu, " ").trim()} `;
  return spaced(text).includes(spaced(word));
}

export class Profile {
  info = { stored: true, private: false };
  // What this tab has had learned, newest first, as { id, text, model, withdrawn }.
  messages = [];
  outbox = [];
  #chosen = settings.read("model", null);
  #delivery = Promise.resolve();

  constructor() {
    Object.assign(this, tab.read("profile"));
  }

  get models() {
    return this.info.models ?? UNTIL_KNOWN;
  }

  // The one that the person chose, if the server holds it.
  get model() {
    return this.models.find(({ name }) => name === this.#chosen) ?? this.models[0];
  }

  get nextModel() {
    return this.models[this.models.indexOf(this.model) + 1] ?? this.models[0];
  }

  choose({ name }) {
    this.#chosen = name;
    settings.write("model", name);
  }

  // A message counts once, as it last stood. Only the model that learned it can take it back.
  learn(id, text) {
    const [earlier, model] = [this.messages.find((each) => each.id === id), this.model.name];
    if (!text || earlier?.text === text) return;
    if (earlier && !earlier.withdrawn) this.#post("unlearn", { text: earlier.text, model: earlier.model });
    this.messages = [{ id, text, model }, ...this.messages.filter((each) => each !== earlier)].slice(0, REMEMBERED_MESSAGES);
    this.#post("learn", { text, model });
  }

  takeBack(message) {
    message.withdrawn = true;
    this.#post("unlearn", { text: message.text, model: message.model });
  }

  // What the server removed. Messages that hold it are no longer listed.
  async forget(word) {
    await this.deliver();
    const removed = await call("forget", { word, model: this.model.name });
    for (const message of this.messages) message.withdrawn ||= holds(message.text, word);
    return removed;
  }

  setPrivate(on) {
    this.info.private = on;
    this.#post("set_modes", { private: on });
  }

  // Empty the outbox. It fails if the server cannot take a change now.
  deliver() {
    const send = () => this.#send();
    return (this.#delivery = this.#delivery.then(send, send));
  }

  // Take in the server's settings. One without a profile file forgets private mode when it restarts.
  async synchronise() {
    const wasPrivate = this.info.private;
    await this.deliver();
    const info = await ask("info");
    if (wasPrivate !== this.info.private) return;
    const lapsed = wasPrivate && !info.private && !info.stored;
    this.info = info;
    if (lapsed) this.setPrivate(true);
    await this.deliver();
  }

  // A withdrawn message is kept only while it is on the screen, so that finishing it does not learn it again.
  save(currentId) {
    this.messages = this.messages.filter(({ id, withdrawn }) => !withdrawn || id === currentId);
    this.#write();
  }

  #write() {
    tab.write("profile", this);
  }

  #post(operation, fields) {
    this.outbox.push([operation, fields]);
  }

  // A change leaves the outbox as it is sent, so that a reload does not send it again.
  async #send() {
    while (this.outbox.length) {
      const change = this.outbox.shift();
      this.#write();
      try {
        await call(...change);
      } catch (error) {
        if (!error.lasting) this.outbox.unshift(change);
        this.#write();
        throw error;
      }
    }
  }
}
