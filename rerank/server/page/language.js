// The page's language, which is the model's. Its labels and keys are in a file beside this one, such as en.toml.

const LANGUAGES = await (await fetch("languages.json")).json();
const { en: ENGLISH } = LANGUAGES;

// `code` is the language of the person's text, and `labelled` that of the labels.
export const language = {};

export function setLanguage(code) {
  const own = LANGUAGES[code] ?? {};
  const keys = { ...ENGLISH.keys, rows: null, ...own.keys };
  const [marks, labels] = ["marks", "labels"].map((table) => ({ ...ENGLISH[table], ...own[table] }));
  Object.assign(language, { code, labelled: own.labels ? code : "en", keys, marks, labels });
}

export function say(name, values = {}) {
  const label = language.labels[name];
  const form = label.other ? (label[new Intl.PluralRules(language.labelled).select(values.count)] ?? label.other) : label;
  const written = (value) => (typeof value === "number" ? value.toLocaleString(language.labelled) : value);
  return form.replace(/\{(\w+)\}/g, (_, key) => written(values[key]));
}

export const ENGLISH_ROWS = ENGLISH.keys.rows;

// A model goes by its language's own name, so that it can be found from any other. Two of one language go by theirs.
export function nameOfModel({ name, language: code }, models) {
  if (models.filter((model) => model.language === code).length > 1) {
    const short = (path) => path.split(/[/\\]/).findLast(Boolean);
    return models.filter((model) => short(model.name) === short(name)).length > 1 ? name : short(name);
  }
  return LANGUAGES[code]?.name ?? new Intl.DisplayNames([code, "en"], { type: "language" }).of(code);
}

setLanguage("en");
