// Row and column scanning: the highlight steps down the rows, one press enters a row, and the next takes a key.

const FIRST_STEP_FACTOR = 1.5; // The letters have just moved, and the eye needs time to find them.

const nameOf = (button) => button.getAttribute("aria-label") ?? button.textContent;
const buttonsOf = (row) => [...row.querySelectorAll("button:enabled")];

export class Scanner {
  #items = [];
  #index = 0;
  #inRow = false;
  #timer;

  constructor({ rows, seconds, announce }) {
    Object.assign(this, { rows, seconds, announce });
  }

  start() {
    this.#scan(this.#filledRows(), false);
  }

  stop() {
    clearTimeout(this.#timer);
    this.#items[this.#index]?.classList.remove("scanning");
    this.#items = [];
  }

  // Go on from the same place, among the rows or buttons that are there now.
  redrawn() {
    const item = this.#items[this.#index];
    if (!item) return;
    const items = this.#inRow && item.parentElement ? buttonsOf(item.parentElement) : this.#filledRows();
    if (items.includes(item)) [this.#items, this.#index] = [items, items.indexOf(item)];
    else this.start();
  }

  press() {
    const item = this.#items[this.#index];
    if (!item) return;
    if (this.#inRow) {
      this.start();
      item.click();
    } else {
      this.#scan(buttonsOf(item), true);
    }
  }

  #filledRows() {
    return this.rows().filter((row) => buttonsOf(row).length);
  }

  #scan(items, inRow) {
    this.stop();
    [this.#items, this.#inRow] = [items, inRow];
    this.#highlight(0, FIRST_STEP_FACTOR);
  }

  // Letting a row run out leaves it, which is the way back from a wrong one.
  #step() {
    if (this.#index + 1 < this.#items.length) this.#highlight(this.#index + 1, 1);
    else this.start();
  }

  #highlight(index, factor) {
    this.#items[this.#index]?.classList.remove("scanning");
    this.#index = index;
    const item = this.#items[index];
    item.classList.add("scanning");
    item.scrollIntoView({ block: "nearest" });
    this.announce(this.#inRow ? nameOf(item) : buttonsOf(item).map(nameOf).join(", "));
    this.#timer = setTimeout(() => this.#step(), 1000 * factor * this.seconds());
  }
}
