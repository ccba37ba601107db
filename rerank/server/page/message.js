// The message being written, with its undo list and its count of keystrokes.

const ATTACHES_TO_WORD = /^[.,!?;:)\]}…”।]$/;
const graphemes = (text) => Array.from(new Intl.Segmenter().segment(text), ({ segment }) => segment);

export class Message {
  // `digits` are keypad presses not yet made into a word. `spaced` is whether a pick has just added a space.
  state = { before: "", after: "", digits: "", spaced: false };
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
    const { before, spaced } = this.state;
    if (spaced && ATTACHES_TO_WORD.test(characters)) {
      this.#change({ before: `${before.slice(0, -1)}${characters} `, spaced });
    } else {
      this.#change({ before: before + characters });
    }
  }

  pressDigit(digit) {
    this.#change({ digits: this.state.digits + digit });
  }

  // The span is in UTF-16 units, as JavaScript counts, because the page asks for those.
  pick({ start, insert }) {
    const before = this.state.before.slice(0, start) + insert;
    this.#change({ before, digits: "", spaced: insert.endsWith(" ") });
  }

  // The word is before the cursor, which stays where it is.
  correct({ start, end, insert }) {
    const { before, spaced } = this.state;
    this.#change({ before: before.slice(0, start) + insert + before.slice(end), spaced });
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
    this.state = { before: text.slice(0, position), after: text.slice(position), digits: "", spaced: false };
    return true;
  }

  // Undo brings a finished message back, in case the press was a slip.
  finish() {
    this.#remember();
    this.#finishedCharacters = this.characters;
    this.state = { before: "", after: "", digits: "", spaced: false };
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
    this.state = { ...this.state, spaced: false, ...fields };
    this.presses += 1;
  }
}
