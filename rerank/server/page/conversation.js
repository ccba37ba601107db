// The last few turns, the other person's and one's own. They only steer the suggestions, and are stored nowhere.

const TURNS = 4;
const LONGEST_TURN = 1000;
const LAPSE_MS = 15 * 60_000;
const PAUSE_MS = 1000;

export class Conversation {
  // What the other person has said, and has had no answer to.
  heard = "";
  // Oldest first, as { text, at }, with the message's `id` for one's own.
  #turns = [];
  #lastAnswer = null;
  #private = false;

  get isEmpty() {
    return !this.heard && !this.#turns.length;
  }

  // What was said before the message `id`, or since.
  around(id) {
    const recent = this.#turns.filter((turn) => turn.id !== id && Date.now() - turn.at < LAPSE_MS);
    const texts = [...recent.map(({ text }) => text), this.heard.trim()].filter(Boolean);
    return texts.slice(-TURNS).map((text) => text.slice(-LONGEST_TURN));
  }

  // A message takes its turn when it is first spoken or finished. A private one takes none, nor does what it answers.
  answer({ id, private: isPrivate }, text) {
    if (!text) return;
    if (id !== this.#lastAnswer) {
      const turns = isPrivate ? [] : [{ text: this.heard.trim() }, { id }];
      const earlier = this.#turns.filter((turn) => turn.id !== id).slice(-2 * TURNS);
      this.#turns = [...earlier, ...turns.map((turn) => ({ ...turn, at: Date.now() }))];
      [this.heard, this.#lastAnswer] = ["", id];
    }
    for (const turn of this.#turns) if (turn.id === id && !isPrivate) turn.text = text;
  }

  // What was heard in private mode ends with it.
  setPrivate(on) {
    if (this.#private && !on) this.heard = "";
    this.#private = on;
  }

  drop(unwanted) {
    this.#turns = this.#turns.filter((turn) => !unwanted(turn));
  }

  clear() {
    [this.heard, this.#turns] = ["", []];
  }
}

// Enter leaves the field. So does a switch that types Space, which would otherwise be stuck there.
export function listenToField({ field, conversation, scanning, changed, leave }) {
  let typedAt = -Infinity;
  field.addEventListener("input", () => {
    conversation.heard = field.value;
    changed();
  });
  field.addEventListener("keydown", (event) => {
    const idle = performance.now() - typedAt > PAUSE_MS && /(^|\s)$/.test(field.value);
    typedAt = performance.now();
    if (event.isComposing || !(event.key === "Enter" || (event.key === " " && scanning() && idle))) return;
    event.preventDefault();
    leave();
  });
}
