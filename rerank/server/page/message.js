// The message being written, with its undo list and its count of keystrokes.

const graphemes = (text) => Array.from(new Intl.Segmenter().segment(text), ({ segment }) => segment);

export class Message {
  // `digits` are keypad presses not yet made into a word. While a pick's space is last, `closers` are
  // the keys that close up to the word, as the server gave them.
  state = { before: "", after: "", digits: "", closers: {} };
  presses = 0;
  #earlier = [];
  #finishedCharacters = 0;

  get text() {
    return this.state.before + this.state.after;
  }

  get characters() {
    return this.#finishedCharacters + [...this.text].length;
  }

  type(characters) {
    const { before, closers } = this.state;
    const { [characters]: closed, ...others } = closers;
    if (!closed) return this.#change({ before: before + characters });
    // A quotation closes only once, but full stops may repeat.
    const next = /\p{Quotation_Mark}/u.test(characters) ? others : closers;
    this.#change({ before: before.slice(0, -1) + closed, closers: closed.endsWith(" ") ? next : {} });
  }

  pressDigit(digit) {
    this.#change({ digits: this.state.digits + digit });
  }

  // The span is in UTF-16 units, as JavaScript counts, because the page asks for those.
  pick({ start, end, insert }, closers) {
    const before = this.text.slice(0, start) + insert;
    this.#change({ before, after: this.text.slice(end), digits: "", closers: insert.endsWith(" ") ? closers : {} });
  }

  // The word is before the cursor, which stays where it is.
  correct({ start, end, insert }) {
    const { before, closers } = this.state;
    this.#change({ before: before.slice(0, start) + insert + before.slice(end), closers });
  }

  erase() {
    const { before, digits } = this.state;
    this.#change(digits ? { digits: digits.slice(0, -1) } : { before: graphemes(before).slice(0, -1).join("") });
  }

  // The text box was edited directly. A paste saves nothing: it counts a press for each character.
  edit(before, after) {
    this.presses += Math.max([...before, ...after].length - [...this.text].length - 1, 0);
    this.#change({ before, after, digits: "" });
  }

  moveCursor(position) {
    const { text, state } = this;
    if (position === state.before.length) return false;
    this.state = { before: text.slice(0, position), after: text.slice(position), digits: "", closers: {} };
    return true;
  }

  // Undo brings a finished message back, in case the press was a slip.
  finish() {
    this.#remember();
    this.#finishedCharacters = this.characters;
    this.state = { before: "", after: "", digits: "", closers: {} };
  }

  undo() {
    if (!this.#earlier.length) return;
    [this.state, this.#finishedCharacters] = this.#earlier.pop();
    this.presses += 1;
  }

  #remember() {
    this.#earlier.push([this.state, this.#finishedCharacters]);
  }

  #change(fields) {
    this.#remember();
    this.state = { ...this.state, closers: {}, ...fields };
    this.presses += 1;
  }
}
