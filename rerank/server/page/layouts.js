// The rows of keys for each input method. A key has a `label`, perhaps a spoken `name`, and does one thing:
// it `types` text, presses a keypad `digit`, or runs a named `action`.

import { ENGLISH_ROWS, language, say } from "./language.js";

const named = (action) => ({ label: say(action === "erase" ? "delete" : action), action, style: "named" });
const space = () => ({ label: say("space"), types: " ", style: "named" });
const toSymbols = () => ({ ...named("symbols"), label: "123", name: say("symbols") });
const toLetters = () => ({ ...named("symbols"), label: say("abc"), name: say("letters") });

const key = (character) => (character === " " ? space() : { label: character, name: language.marks[character], types: character });
const keys = (characters) => [...characters].map(key);
export const inRows = (list, length) =>
  Array.from({ length: Math.ceil(list.length / length) }, (_, row) => list.slice(row * length, (row + 1) * length));

// A key gives one letter, so ß stays as it is.
export function upper(letter) {
  const capital = letter.toLocaleUpperCase(language.code);
  return capital.length === letter.length ? capital : letter;
}

const lettersOf = (texts) => [...new Set(texts.join(""))].filter((letter) => /[\p{L}\p{M}]/u.test(letter));
const shiftFor = (alphabet) => (alphabet.some((letter) => letter !== upper(letter)) ? [named("shift")] : []);

// `layout` is the model's 12 keys.
export function rowsFor(layout, view) {
  const { rows, rare } = language.keys;
  const alphabet = lettersOf([...Object.values(layout), ...(rows ?? [])]).filter((letter) => !rare.includes(letter));
  if (view.symbols) return symbols(alphabet);
  if (view.mode === "scan") return scanning(alphabet, view.letters);
  return view.mode === "keypad" && !view.spelling ? keypad(layout) : fullKeyboard(alphabet);
}

// Letters that the usual rows lack get rows of their own.
function fullKeyboard(alphabet) {
  const usual = language.keys.rows ?? (alphabet.includes("q") ? ENGLISH_ROWS : []);
  const others = alphabet.filter((letter) => !usual.join("").includes(letter));
  const rows = [...usual.map(keys), ...inRows(keys(others), 10)];
  rows.push([...shiftFor(alphabet), ...rows.pop(), named("erase")]);
  return [...rows, [toSymbols(), ...keys(",."), { ...space(), style: "named wide" }, ...keys(language.keys.marks)]];
}

function symbols(alphabet) {
  const { rare } = language.keys;
  const own = rare ? [[...shiftFor(lettersOf([rare]).length ? alphabet : []), ...keys(rare)]] : [];
  return [keys("1234567890"), keys("-/:;()@&\"%"), ...own, [toLetters(), ...keys(".,?!'"), space(), named("erase")]];
}

function keypad(layout) {
  const digit = (digit) => {
    if (!layout[digit]) return null;
    if (layout[digit] === "'") return { label: ". , ? ! '", hint: digit, name: `${digit}: ${say("punctuation")}`, digit };
    const apart = [...layout[digit]].join(" ");
    // Other scripts' letters would join up, and a long list needs places to wrap.
    const look = /^\p{Script=Latin}+$/u.test(layout[digit]) ? { label: layout[digit] } : { label: apart, style: "listing" };
    return { ...look, hint: digit, name: `${digit}: ${apart}`, digit };
  };
  const zero = { label: say("space"), hint: "0", name: `0: ${say("accept")}`, action: "accept", style: "named" };
  const more = { ...named("more"), hint: "*" };
  const twelve = [..."123456789"].map((name) => digit(name) ?? key("."));
  twelve.push(digit("*") ?? more, digit("0") ?? zero, digit("#") ?? { ...named("erase"), hint: "#" });
  const spell = { ...named("spell"), name: say("spell_fully") };
  const displaced = [layout["*"] && more, layout["#"] && named("erase")].filter(Boolean);
  return [...inRows(twelve, 3), [...keys(`.,${language.keys.marks}`), spell, ...displaced]];
}

// A key costs its row's number plus its place in the row, so the likeliest letters fill the top left corner.
function scanning(alphabet, probabilities) {
  const likely = Object.keys(probabilities).filter((letter) => probabilities[letter] > 0.01);
  const letters = [...new Set([" ", ...alphabet, "'", ...likely])];
  letters.sort((a, b) => (probabilities[b] ?? 0) - (probabilities[a] ?? 0));
  const rows = Array.from({ length: alphabet.length > 36 ? 5 : 4 }, () => []);
  for (let cost = 0; letters.length; cost += 1) {
    for (const row of rows.slice(0, cost + 1)) if (letters.length) row.push(key(letters.shift()));
  }
  return [...rows, [named("erase"), ...keys(`.,${language.keys.marks}`), ...shiftFor(alphabet), toSymbols()]];
}
