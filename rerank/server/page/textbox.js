// The message's text box: a real keyboard's typing and the selection go into the message, and the message back.

const takesText = (target) => target.matches("input, textarea");

export class TextBox {
  constructor(box, message, changed) {
    Object.assign(this, { box, message });
    box.addEventListener("beforeinput", (event) => {
      this.readSelection();
      if (event.inputType !== "insertText" || !message.closesUp(event.data)) return;
      event.preventDefault();
      message.type(event.data);
      changed();
    });
    box.addEventListener("input", () => {
      message.edit(box.value.slice(0, box.selectionEnd), box.value.slice(box.selectionEnd));
      changed();
    });
    for (const type of ["selectionchange", "keyup", "click"]) {
      box.addEventListener(type, () => this.readSelection() && changed());
    }
    // A clicked button leaves the focus here. One reached by Tab keeps it, and Space, until a letter is typed.
    document.addEventListener("click", ({ detail, target }) => detail && target.closest("#typing button, header button") && this.focus());
    document.addEventListener("keydown", ({ key, target, ctrlKey, metaKey, altKey }) => {
      const types = /^(.|Backspace|Dead)$/u.test(key) && !metaKey && (!ctrlKey || altKey);
      if (types && !takesText(target) && !(key === " " && target.matches("button"))) this.focus();
    });
  }

  focus() {
    this.box.focus({ preventScroll: true });
  }

  // Whether it has moved.
  readSelection() {
    const { box, message } = this;
    return box.value === message.text && message.select(box.selectionStart, box.selectionEnd);
  }

  draw() {
    const { box } = this;
    const { before, digits, selected, after } = this.message.state;
    const [text, start] = [before + digits + selected + after, before.length + digits.length];
    if (box.value !== text) {
      box.value = text;
      if (!after) box.scrollTop = box.scrollHeight;
    }
    const end = start + selected.length;
    if (box.selectionStart !== start || box.selectionEnd !== end) box.setSelectionRange(start, end);
  }
}
