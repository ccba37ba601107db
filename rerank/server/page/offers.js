// What is on offer for one state of the message: words, a correction, and the odds of each letter.
// The quick list comes first. If it lacks a slow scorer, a better one follows when that can do no harm.

import { within } from "./api.js";
import { distinct, fetchLetters, fetchWords, SpellingCheck } from "./questions.js";

export const SLOTS = 5;
const QUICK_SECONDS = 0.15;
const CHECK_MS = 300;
// The better list is asked for in short waits, since the server cannot tell when the page has stopped waiting.
const [WAIT_SECONDS, MOST_WAITS] = [1, 10];

const noOffer = (state) => ({ state, suggestions: [], late: [], letters: {}, misspelling: null });

// The better list, in which each word that stays is where it was, and a new one has the slot of one that goes.
function inPlace(shown, better) {
  const best = better.slice(0, SLOTS);
  const arrivals = best.filter(({ word }) => !shown.some((old) => old.word === word));
  const slots = shown.map((old) => best.find(({ word }) => word === old.word) ?? arrivals.shift() ?? old);
  return distinct([...slots, ...better]);
}

export class Offers {
  current = noOffer(null);
  spelling = new SpellingCheck();
  #page = 0;

  // `onBetterWords` and `onLateSpelling` draw what arrives after the rest.
  constructor({ aim, onBetterWords, onLateSpelling }) {
    Object.assign(this, { aim, onBetterWords, onLateSpelling });
  }

  get shown() {
    return this.current.suggestions.slice(this.#page * SLOTS, (this.#page + 1) * SLOTS);
  }

  turnPage() {
    this.#page = (this.#page + 1) * SLOTS < this.current.suggestions.length ? this.#page + 1 : 0;
  }

  dropUnlessFor(state) {
    if (this.current.state !== state) this.current = noOffer(state);
  }

  // Done when the quick offer is the current one. `signal` also stops what would follow it.
  async renew(question, { withLetters, signal }) {
    const offer = noOffer(question.state);
    const checked = this.spelling.latest(question).then((found) => (offer.misspelling = found));
    const [words, odds, checkedInTime] = await Promise.all([
      fetchWords(question, QUICK_SECONDS, signal),
      withLetters && fetchLetters(question, QUICK_SECONDS, signal),
      within(CHECK_MS, checked),
    ]);
    if (signal.aborted) return;
    if (this.current.state !== offer.state || words.suggestions.length <= this.#page * SLOTS) this.#page = 0;
    this.current = Object.assign(offer, odds, words);
    if (!checkedInTime) checked.then((found) => found && !signal.aborted && this.onLateSpelling());
    if (offer.late.length) this.#improve(offer, question, signal);
  }

  async #improve(offer, question, signal) {
    let better = null;
    const allowed = this.aim.allowsChange(() => better, signal);
    better = await this.#betterWords(offer, question, signal);
    if (!(await allowed) || this.#page || better.late.length >= offer.late.length) return;
    // Key 0 takes the first word, so the person may be on their way to that from anywhere.
    const first = offer.state.digits ? this.shown.slice(0, 1) : [];
    offer.suggestions = inPlace(this.shown, distinct([...first, ...better.suggestions]));
    offer.late = better.late;
    this.onBetterWords();
  }

  async #betterWords(words, question, signal) {
    try {
      for (let waits = 0; words.late.length && waits < MOST_WAITS; waits += 1) {
        words = await fetchWords(question, WAIT_SECONDS, signal);
      }
    } catch {
      // The quick list will do.
    }
    return words;
  }
}
