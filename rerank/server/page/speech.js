// Speaking aloud. A voice that runs on someone else's server would be sent the message, so none is used.

const synthesis = window.speechSynthesis;
synthesis?.getVoices(); // Some browsers list their voices only after being asked once.

export function speak(text, language, onProblem) {
  const voices = synthesis?.getVoices() ?? [];
  const local = voices.filter((voice) => voice.localService);
  const noVoice = () => onProblem("This device has no voice of its own to speak with. Install one.");
  if (!synthesis || (voices.length && !local.length)) return noVoice();
  const fitting = local.filter((voice) => voice.lang.startsWith(language));
  const utterance = new SpeechSynthesisUtterance(text);
  utterance.lang = language;
  utterance.voice = fitting.find((voice) => voice.default) ?? fitting[0] ?? local[0] ?? null;
  utterance.onerror = ({ error }) => ["interrupted", "canceled"].includes(error) || noVoice();
  synthesis.cancel();
  synthesis.speak(utterance);
}
