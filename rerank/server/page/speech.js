// Speaking aloud. A voice that runs on someone else's server would be sent the message, so none is used.

const synthesis = window.speechSynthesis;
synthesis?.getVoices(); // Some browsers list their voices only after being asked once.

const tagOf = (voice) => voice.lang.replace("_", "-");

// `onProblem` gets a label's name. A voice of another language is better than silence.
export function speak(text, language, onProblem) {
  const voices = synthesis?.getVoices() ?? [];
  const local = voices.filter((voice) => voice.localService);
  if (!synthesis || (voices.length && !local.length)) return onProblem("no_voice");
  const fitting = local.filter((voice) => tagOf(voice).split("-")[0] === language);
  const preferred = fitting.find((voice) => voice.default) ?? fitting.find((voice) => navigator.languages.includes(tagOf(voice)));
  if (local.length && !fitting.length) onProblem("other_voice");
  const utterance = new SpeechSynthesisUtterance(text);
  utterance.lang = language;
  utterance.voice = preferred ?? fitting[0] ?? local[0] ?? null;
  utterance.onerror = ({ error }) => ["interrupted", "canceled"].includes(error) || onProblem("no_voice");
  synthesis.cancel();
  synthesis.speak(utterance);
}
