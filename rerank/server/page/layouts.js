// The rows of keys for each input method. A key has a `label`, perhaps a spoken `name`, and does one thing:
// it `types` text, presses a keypad `digit`, or runs a named `action`.

const MARK_NAMES = { ".": "full stop", ",": "comma", "?": "question mark", "!": "exclamation mark", "'": "apostrophe" };
const SPACE = { label: "Space", types: " ", style: "named" };
const DELETE = { label: "Delete", action: "erase", style: "named" };
const SHIFT = { label: "Shift", action: "shift", style: "named" };
const SYMBOLS = { label: "123", name: "Numbers and symbols", action: "symbols", style: "named" };
const LETTERS = { label: "abc", name: "Letters", action: "symbols", style: "named" };
const SCAN_ROWS = 4;

const key = (character) => (character === " " ? SPACE : { label: character, name: MARK_NAMES[character], types: character });
const keys = (characters) => [...characters].map(key);
const inRows = (list, length) =>
  Array.from({ length: Math.ceil(list.length / length) }, (_, row) => list.slice(row * length, (row + 1) * length));

export const alphabetOf = (layout) => [...Object.values(layout).join("")].filter((letter) => /[\p{L}\p{M}]/u.test(letter));

export function fullKeyboard(alphabet) {
  const latin = alphabet.includes("q") ? ["qwertyuiop", "asdfghjkl'", "zxcvbnm"] : [];
  const others = alphabet.filter((letter) => !latin.join("").includes(letter));
  const rows = [...latin.map(keys), ...inRows(keys(others), 10)];
  rows.push([SHIFT, ...rows.pop(), DELETE]);
  return [...rows, [SYMBOLS, ...keys(",."), { ...SPACE, style: "named wide" }, ...keys("?!")]];
}

export function symbols() {
  return [keys("1234567890"), keys("-/:;()@&\"%"), [LETTERS, ...keys(".,?!'"), SPACE, DELETE]];
}

export function keypad(layout) {
  const digit = (digit) =>
    layout[digit] ? { label: layout[digit], hint: digit, name: `${digit}: ${[...layout[digit]].join(" ")}`, digit } : null;
  const zero = { label: "Space", hint: "0", name: "0: take the first word, or space", action: "accept", style: "named" };
  const more = { label: "More words", hint: "*", action: "more", style: "named" };
  const twelve = [..."123456789"].map((name) => digit(name) ?? key("."));
  twelve.push(digit("*") ?? more, digit("0") ?? zero, digit("#") ?? { ...DELETE, hint: "#" });
  const spell = { label: "Spell", name: "Spell a word letter by letter", action: "spell", style: "named" };
  const displaced = [layout["*"] && more, layout["#"] && DELETE].filter(Boolean);
  return [...inRows(twelve, 3), [...keys(".,?!"), spell, ...displaced]];
}

// A key costs its row's number plus its place in the row, so the likeliest letters fill the top left corner.
export function scanning(alphabet, probabilities) {
  const likely = Object.keys(probabilities).filter((letter) => probabilities[letter] > 0.01);
  const letters = [...new Set([...alphabet, " ", "'", ...likely])];
  letters.sort((a, b) => (probabilities[b] ?? 0) - (probabilities[a] ?? 0));
  const rows = Array.from({ length: SCAN_ROWS }, () => []);
  for (let cost = 0; letters.length; cost += 1) {
    for (const row of rows.slice(0, cost + 1)) if (letters.length) row.push(key(letters.shift()));
  }
  return [...rows, [DELETE, ...keys(".,?!"), SHIFT, SYMBOLS]];
}
