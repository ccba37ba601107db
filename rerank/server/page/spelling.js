// The last misspelt word before the cursor. The word being typed is left to the suggestions.

import { call } from "./api.js";

const CORRECTIONS = 3;
const CHECKED_UNITS = 300;

export async function latestMisspelling({ before }, kept) {
  const from = before.length > CHECKED_UNITS ? before.length - CHECKED_UNITS : 0;
  const tail = before.slice(from);
  const whole = from ? tail.replace(/^\S*/, "") : tail;
  const text = whole.replace(/[\p{L}\p{M}\p{N}'’\u200c\u200d]+$/u, "");
  if (!text.trim()) return null;
  const { misspellings } = await call("check", { text, k: CORRECTIONS, units: "utf16" });
  const found = misspellings.findLast(({ word }) => !kept.has(word));
  const offset = before.length - whole.length;
  const moved = (suggestion) => ({ ...suggestion, start: suggestion.start + offset, end: suggestion.end + offset });
  return found && { word: found.word, suggestions: found.suggestions.map(moved) };
}
