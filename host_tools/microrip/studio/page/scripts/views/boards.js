// Whether the ROM fits each board.

import { hint, html } from "../dom.js";
import { heading } from "./plot.js";

const kibibytes = (bytes) => Math.round(bytes / 1024);

function board({ name, heap, needed }) {
  const fits = needed !== null;
  return html(
    "li",
    { class: fits ? "fits" : "too-large" },
    html("b", {}, name),
    html(
      "span",
      { class: "hint" },
      `${fits ? `${kibibytes(needed)} of` : "needs more than"} ${kibibytes(heap)} KiB`,
    ),
    html("strong", {}, fits ? "Fits" : "Does not fit"),
    html(
      "div",
      { class: "gauge" },
      html("i", { style: { width: `${(100 * (needed ?? heap)) / heap}%` } }),
    ),
  );
}

export function showBoards(section, boards) {
  section.replaceChildren(
    heading("Memory on each board", html("span", { class: "hint" }, "for A4 at 300 dpi")),
    boards.length
      ? html("ul", { class: "boards" }, boards.map(board))
      : hint("Memory is measured on MicroPython, which this computer does not have."),
  );
}
