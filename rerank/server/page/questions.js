// What the page asks about the message. A question is its `state`, with the `model` and the `conversation`.

import { ask } from "./api.js";

const KEYPAD_WORDS = 100;
const CORRECTIONS = 3;
const CHECKED_UNITS = 300;

export function fetchLetters({ state, ...fields }, seconds, signal) {
  return ask("next_letters", { text: state.before, time_limit: seconds, ...fields }, signal);
}

// On 12 keys the likeliest word of just this length comes first, so that 0 takes it, and corrections come last.
export async function fetchWords({ state: { before, after, digits: keys }, ...fields }, seconds, signal) {
  const usual = { text: before, after, units: "utf16", closers: true, time_limit: seconds, ...fields };
  const suggest = (more) => ask("suggest", { ...usual, ...more }, signal);
  if (!keys) return suggest({});
  const [exact, longer] = await Promise.all([suggest({ keys, completions: false, k: KEYPAD_WORDS }), suggest({ keys })]);
  const all = [...exact.suggestions.slice(0, 1), ...longer.suggestions, ...exact.suggestions];
  all.sort((a, b) => (a.kind === "correction") - (b.kind === "correction"));
  return { ...exact, suggestions: distinct(all), late: [...new Set([...exact.late, ...longer.late])] };
}

export const distinct = (all) => all.filter(({ word }, at) => all.findIndex((other) => other.word === word) === at);

// `check` has no time limit, so it is not asked again for each letter of the word being typed.
export class SpellingCheck {
  // The words whose spelling is not to be questioned.
  kept = new Set();
  #last = {};

  // The last misspelt word before the cursor. The word being typed is left to the suggestions.
  async latest({ state, ...fields }) {
    const tail = state.before.slice(-CHECKED_UNITS);
    const whole = tail === state.before ? tail : tail.replace(/^\S*/, "");
    const text = whole.replace(/[\p{L}\p{M}\p{N}\p{Join_Control}'’]+$/u, "");
    if (!text.trim()) return null;
    // If the state is the same, something else has changed, such as the model or the profile.
    if (text !== this.#last.text || state === this.#last.state) {
      this.#last = { text, answer: ask("check", { text, k: CORRECTIONS, units: "utf16", ...fields }) };
    }
    this.#last.state = state;
    const answer = await this.#last.answer.catch(() => null);
    if (!answer) this.#last = {};
    const found = answer?.misspellings.findLast(({ word }) => !this.kept.has(word));
    const offset = state.before.length - whole.length;
    const moved = (suggestion) => ({ ...suggestion, start: suggestion.start + offset, end: suggestion.end + offset });
    return found && { word: found.word, suggestions: found.suggestions.map(moved) };
  }
}
