// The rows of keys for each input method. A key has a `label`, perhaps a spoken `name`, and does one thing:
// it `types` text, presses a keypad `digit`, or runs a named `action`.

export const MARK_NAMES = { ".": "full stop", ",": "comma", "?": "question mark", "!": "exclamation mark", "'": "apostrophe" };
const SPACE = { label: "Space", types: " ", style: "named" };
const DELETE = { label: "Delete", action: "erase", style: "named" };
const SHIFT = { label: "Shift", action: "shift", style: "named" };
const SYMBOLS = { label: "123", name: "Numbers and symbols", action: "symbols", style: "named" };
const LETTERS = { label: "abc", name: "Letters", action: "symbols", style: "named" };
// Tamil's first three rows are those of Tamil 99. Its vowel signs have keys of their own.
const USUAL_ROWS = {
  en: ["qwertyuiop", "asdfghjkl'", "zxcvbnm"],
  sv: ["qwertyuiopå", "asdfghjklöä", "zxcvbnm"],
  de: ["qwertzuiopü", "asdfghjklöä", "yxcvbnmß"],
  es: ["qwertyuiop", "asdfghjklñ", "zxcvbnm"],
  fr: ["azertyuiop", "qsdfghjklm", "wxcvbn'"],
  ta: ["ஆஈஊஐஏளறனடணசஞ", "அஇஉ்எகபமதநய", "ஔஓஒவஙலரழ", "ாிீுூெேைொோௌ"],
};

const key = (character) => (character === " " ? SPACE : { label: character, name: MARK_NAMES[character], types: character });
const keys = (characters) => [...characters].map(key);
const inRows = (list, length) =>
  Array.from({ length: Math.ceil(list.length / length) }, (_, row) => list.slice(row * length, (row + 1) * length));

const alphabetOf = (layout) => [...Object.values(layout).join("")].filter((letter) => /[\p{L}\p{M}]/u.test(letter));
const shiftFor = (alphabet) => (alphabet.some((letter) => letter !== letter.toUpperCase()) ? [SHIFT] : []);

export function rowsFor({ language, layout }, view) {
  if (view.symbols) return symbols();
  if (view.mode === "scan") return scanning(alphabetOf(layout), view.letters);
  return view.mode === "keypad" && !view.spelling ? keypad(layout) : fullKeyboard(language, alphabetOf(layout));
}

// Letters that the usual rows lack get rows of their own.
function fullKeyboard(language, alphabet) {
  const usual = USUAL_ROWS[language.split("-")[0]] ?? (alphabet.includes("q") ? USUAL_ROWS.en : []);
  const others = alphabet.filter((letter) => !usual.join("").includes(letter));
  const rows = [...usual.map(keys), ...inRows(keys(others), 10)];
  rows.push([...shiftFor(alphabet), ...rows.pop(), DELETE]);
  return [...rows, [SYMBOLS, ...keys(",."), { ...SPACE, style: "named wide" }, ...keys("?!")]];
}

function symbols() {
  return [keys("1234567890"), keys("-/:;()@&\"%"), [LETTERS, ...keys(".,?!'"), SPACE, DELETE]];
}

function keypad(layout) {
  const digit = (digit) => {
    if (!layout[digit]) return null;
    if (layout[digit] === "'") return { label: ". , ? ! '", hint: digit, name: `${digit}: punctuation`, digit };
    const apart = [...layout[digit]].join(" ");
    // Other scripts' letters would join up, and a long list needs places to wrap.
    const look = /^\p{Script=Latin}+$/u.test(layout[digit]) ? { label: layout[digit] } : { label: apart, style: "listing" };
    return { ...look, hint: digit, name: `${digit}: ${apart}`, digit };
  };
  const zero = { label: "Space", hint: "0", name: "0: take the first word, or space", action: "accept", style: "named" };
  const more = { label: "More words", hint: "*", action: "more", style: "named" };
  const twelve = [..."123456789"].map((name) => digit(name) ?? key("."));
  twelve.push(digit("*") ?? more, digit("0") ?? zero, digit("#") ?? { ...DELETE, hint: "#" });
  const spell = { label: "Spell", name: "Spell a word letter by letter", action: "spell", style: "named" };
  const displaced = [layout["*"] && more, layout["#"] && DELETE].filter(Boolean);
  return [...inRows(twelve, 3), [...keys(".,?!"), spell, ...displaced]];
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
  return [...rows, [DELETE, ...keys(".,?!"), ...shiftFor(alphabet), SYMBOLS]];
}
