// A table or a formula is a stop for the Tab key only while it has more to scroll to.
const scrollWatcher = new ResizeObserver((changes) => {
  for (const { target } of changes) {
    target.tabIndex = target.scrollWidth > target.clientWidth ? 0 : -1;
  }
});
document.querySelectorAll(".rss-table, div.math").forEach((box) => scrollWatcher.observe(box));

// While a table scrolls sideways, its row labels stay, as far as they leave room for the rest.
// A first column that is too wide for that is wrapped.
const MOST_HELD = 0.6;

function holdLabels(box) {
  const cells = [...box.querySelectorAll("th, thead td")];
  cells.forEach((cell) => cell.classList.remove("held"));
  box.classList.remove("long-labels");
  if (box.scrollWidth <= box.clientWidth) return;

  const end = (cell) => cell.offsetLeft + cell.offsetWidth;
  const first = box.querySelector("tbody th");
  if (first && end(first) > MOST_HELD * box.clientWidth) box.classList.add("long-labels");
  const ends = [...box.querySelectorAll("tbody th")].map(end);
  const edge = Math.max(...ends.filter((each) => each <= MOST_HELD * box.clientWidth));
  const held = cells.filter((cell) => end(cell) <= edge);
  held.forEach((cell) => (cell.style.left = `${cell.offsetLeft}px`));
  held.forEach((cell) => cell.classList.add("held"));
}

const labelWatcher = new ResizeObserver((changes) => changes.forEach((c) => holdLabels(c.target)));
document
  .querySelectorAll(".rss-table, .pst-scrollable-table-container")
  .forEach((box) => labelWatcher.observe(box));

// Copying takes the focus away, which would send the next Tab back to the top of the page.
function keepFocus({ target }) {
  const button = target.closest(".copybtn");
  if (button) setTimeout(() => button.focus());
}
document.addEventListener("click", keepFocus, { capture: true });

// A printed page shows its proofs and answers, in ink for white paper.
window.addEventListener("beforeprint", () => {
  const { dataset } = document.documentElement;
  const theme = dataset.theme;
  const closed = document.querySelectorAll("details.fold:not([open])");
  dataset.theme = "light";
  closed.forEach((fold) => (fold.open = true));

  const restore = () => {
    dataset.theme = theme;
    closed.forEach((fold) => (fold.open = false));
  };
  window.addEventListener("afterprint", restore, { once: true });
});
