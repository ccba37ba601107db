// The person's settings, which this browser keeps.

import { settings } from "./storage.js";

export const MODES = ["full", "keypad", "scan"];

class Seconds {
  constructor(name, { usual, least, most, step }) {
    Object.assign(this, { name, usual, least, most, step });
    this.set(Number(settings.read(name, usual)));
  }

  set(seconds) {
    this.value = Number(Math.min(Math.max(seconds || this.usual, this.least), this.most).toFixed(2));
    settings.write(this.name, this.value);
  }

  nudge(steps) {
    this.set(Math.max(this.value + steps * this.step, this.least));
  }
}

export const pace = new Seconds("seconds", { usual: 1, least: 0.2, most: 10, step: 0.2 });
export const rest = new Seconds("rest", { usual: 0.15, least: 0.05, most: 2, step: 0.1 });
