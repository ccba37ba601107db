// What a press on a key or a word does to the message and the view.

import { upper } from "./layouts.js";

export class Keys {
  // `awaitWords` waits a little for the keypad's words, and `explainNoWord` says why there is none.
  constructor({ message, view, offers, awaitWords, explainNoWord }) {
    Object.assign(this, { message, view, offers, awaitWords, explainNoWord });
  }

  async press({ types, digit, action }) {
    const { message, view } = this;
    if (digit) return message.pressDigit(digit);
    if (action) {
      if (action !== "erase" && action !== "accept") message.presses += 1;
      return this.#actions[action]();
    }
    if (!(await this.settleDigits())) return;
    message.type(view.shifted ? upper(types) : types);
    Object.assign(view, { shifted: false, spelling: view.spelling && types !== " " });
  }

  pick(suggestion) {
    this.message.pick(suggestion);
    Object.assign(this.view, { shifted: false, spelling: false });
  }

  // Make the keypad's presses into the first word shown. Whether none are left over.
  async settleDigits() {
    const { message, offers } = this;
    if (!message.state.digits) return true;
    if (offers.current.state !== message.state) await this.awaitWords();
    if (offers.current.state === message.state && offers.shown.length) this.pick(offers.shown[0]);
    else this.explainNoWord();
    return !message.state.digits;
  }

  #actions = {
    erase: () => this.message.erase(),
    shift: () => (this.view.shifted = !this.view.shifted),
    symbols: () => (this.view.symbols = !this.view.symbols),
    accept: () => (this.message.state.digits ? this.settleDigits() : this.message.type(" ")),
    more: () => this.offers.turnPage(),
    spell: () => {
      this.message.dropDigits();
      this.view.spelling = true;
    },
  };
}

// These leave the message as it is, and so must leave its words.
export const onlyShows = ({ action }) => ["shift", "symbols", "more"].includes(action);
