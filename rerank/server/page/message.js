// The message being written, with its undo list and its count of keystrokes.

import { tab } from "./storage.js";

// `digits` are keypad presses not yet made into a word. `spaced` says that a pick's space is just before the cursor.
const EMPTY = { before: "", selected: "", after: "", digits: "", spaced: false };

const graphemes = (text) => Array.from(new Intl.Segmenter().segment(text), ({ segment }) => segment);
const newIdentity = () => ({ id: Math.random(), private: false });

export class Message {
  state = EMPTY;
  // Stays through edits, until the message is finished or emptied.
  identity = newIdentity();
  // From the server: for each key that closes up to a picked word, what replaces the pick's space.
  closers = {};
  presses = 0;
  #earlier = [];
  #finishedCharacters = 0;

  constructor() {
    Object.assign(this, tab.read("draft"));
  }

  get text() {
    return this.state.before + this.state.selected + this.state.after;
  }

  get characters() {
    return this.#finishedCharacters + [...this.text].length;
  }

  // What is selected, or else the word before the cursor.
  get word() {
    const { before, selected } = this.state;
    return selected.trim() || (before.slice(-200).match(/[\p{L}\p{N}](?:\S*[\p{L}\p{M}\p{N}])?/gu)?.at(-1) ?? "");
  }

  // Keep it for a reload, unless any of it was written in private mode.
  save(inPrivate) {
    if (this.text || this.state.digits) this.identity.private ||= inPrivate;
    const { state, identity, closers } = this;
    tab.write("draft", identity.private ? null : { state, identity, closers, presses: [...this.text].length });
  }

  closesUp(characters) {
    return this.state.spaced && Object.hasOwn(this.closers, characters);
  }

  type(characters) {
    const { before } = this.state;
    if (!this.closesUp(characters)) return this.#change({ before: before + characters });
    const closed = this.closers[characters];
    this.#change({ before: before.slice(0, -1) + closed, spaced: closed !== characters });
  }

  pressDigit(digit) {
    this.#change({ digits: this.state.digits + digit, spaced: this.state.spaced });
  }

  // The span is in UTF-16 units, as JavaScript counts, because the page asks for those.
  pick({ word, start, end, insert }) {
    if (this.closesUp(word)) return this.type(word);
    const text = this.state.before + this.state.after;
    this.#change({ before: text.slice(0, start) + insert, after: text.slice(end), spaced: insert.endsWith(" ") });
  }

  // The word is before the cursor, which stays where it is.
  correct({ start, end, insert }) {
    const { before } = this.state;
    this.#change({ ...this.state, before: before.slice(0, start) + insert + before.slice(end) });
  }

  erase() {
    const { before, selected, digits, spaced } = this.state;
    if (digits) this.#change({ digits: digits.slice(0, -1), spaced });
    else this.#change(selected ? {} : { before: graphemes(before).slice(0, -1).join("") });
  }

  dropDigits() {
    if (this.state.digits) this.state = { ...this.state, digits: "" };
  }

  // The text box was edited directly. A paste saves nothing: it counts a press for each character.
  edit(before, after) {
    this.presses += Math.max([...before, ...after].length - [...this.text].length - 1, 0);
    this.#change({ before, after });
  }

  // Whether that moved the cursor. It stays by a word that is being keyed.
  select(start, end) {
    const { text, state } = this;
    if (state.digits || (start === state.before.length && end - start === state.selected.length)) return false;
    this.state = { ...EMPTY, before: text.slice(0, start), selected: text.slice(start, end), after: text.slice(end) };
    return true;
  }

  // Undo brings a finished message back, in case the press was a slip.
  finish() {
    this.#remember();
    [this.#finishedCharacters, this.state, this.identity] = [this.characters, EMPTY, newIdentity()];
  }

  undo() {
    if (!this.#earlier.length) return;
    [this.state, this.identity, this.#finishedCharacters] = this.#earlier.pop();
    this.presses += 1;
  }

  #remember() {
    this.#earlier.push([this.state, this.identity, this.#finishedCharacters]);
  }

  #change(fields) {
    this.#remember();
    this.state = { ...this.state, selected: "", digits: "", spaced: false, ...fields };
    this.presses += 1;
    if (!this.text && !this.state.digits) this.identity = newIdentity();
  }
}
