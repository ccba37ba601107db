// Keeping words whole and in view: type shrinks until it fits, and no word is broken.

const SCALES = [1, 0.9, 0.8, 0.7, 0.6, 0.5];

const overflows = (box) => box.scrollWidth > box.clientWidth + 1 || box.scrollHeight > box.clientHeight + 1;

// Whether any scale would do.
function shrink(box, property) {
  return SCALES.some((scale) => {
    box.style.setProperty(property, scale);
    return !overflows(box);
  });
}

// A long word takes width from its neighbours. If that is not enough the row shrinks, and at last it is cut short.
export function fit(row) {
  row.classList.remove("cut");
  for (const child of row.children) child.style.removeProperty("--own-scale");
  row.classList.toggle("cut", !shrink(row, "--row-scale"));
  for (const child of [...row.children].filter(overflows)) shrink(child, "--own-scale");
}
