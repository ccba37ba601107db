// What the server offers for one state of the message: words, corrections, and the odds of each letter.

import { ask } from "./api.js";

const KEYPAD_WORDS = 100;
const CORRECTIONS = 3;
const CHECKED_UNITS = 300;

export const noOffer = (state) => ({ state, suggestions: [], letters: {}, misspelling: null });

// `kept` are the words whose spelling is not to be questioned.
export async function fetchOffer(state, { withLetters, kept, signal }) {
  const asking = (operation, fields) => ask(operation, fields, signal);
  const suggest = (fields) =>
    asking("suggest", { text: state.before, after: state.after, units: "utf16", closers: true, ...fields });
  const [words, letters, misspelling] = await Promise.all([
    state.digits ? keypadWords(suggest, state.digits) : suggest({}),
    withLetters && asking("next_letters", { text: state.before }),
    latestMisspelling(asking, state.before, kept),
  ]);
  return { ...noOffer(state), ...words, ...letters, misspelling };
}

// The likeliest word of just this length comes first, so that 0 takes it, and corrections come last.
async function keypadWords(suggest, keys) {
  const [exact, longer] = await Promise.all([suggest({ keys, completions: false, k: KEYPAD_WORDS }), suggest({ keys })]);
  const all = [...exact.suggestions.slice(0, 1), ...longer.suggestions, ...exact.suggestions];
  all.sort((a, b) => (a.kind === "correction") - (b.kind === "correction"));
  return { ...exact, suggestions: all.filter(({ word }, at) => all.findIndex((other) => other.word === word) === at) };
}

// The last misspelt word before the cursor. The word being typed is left to the suggestions.
async function latestMisspelling(asking, before, kept) {
  const tail = before.slice(-CHECKED_UNITS);
  const whole = tail === before ? tail : tail.replace(/^\S*/, "");
  const text = whole.replace(/[\p{L}\p{M}\p{N}\p{Join_Control}'’]+$/u, "");
  if (!text.trim()) return null;
  const { misspellings } = await asking("check", { text, k: CORRECTIONS, units: "utf16" });
  const found = misspellings.findLast(({ word }) => !kept.has(word));
  const offset = before.length - whole.length;
  const moved = (suggestion) => ({ ...suggestion, start: suggestion.start + offset, end: suggestion.end + offset });
  return found && { word: found.word, suggestions: found.suggestions.map(moved) };
}
