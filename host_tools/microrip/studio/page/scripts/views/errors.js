// How well the printer model predicts patches that it was not fitted to.

import { hint, html, svg } from "../dom.js";
import { heading, plot } from "./plot.js";

const BINS = 30;

// The least of 1, 2, 5, 10 and so on that is at least `value`.
function roundUp(value) {
  const power = 10 ** Math.floor(Math.log10(value));
  return [1, 2, 5, 10].map((step) => step * power).find((step) => step >= value);
}

function histogram(errors, usual) {
  const most = roundUp(Math.max(1.5 * usual, 0.2));
  const counts = Array(BINS).fill(0);
  for (const error of errors) counts[Math.min(Math.floor((error / most) * BINS), BINS - 1)]++;
  const top = 20 * Math.ceil(Math.max(...counts) / 20);
  const bars = (x, y) =>
    counts.map((count, bin) => {
      const [left, right] = [x((most * bin) / BINS), x((most * (bin + 1)) / BINS)];
      return svg("rect", {
        class: "bar",
        x: left,
        y: y(count),
        width: 0.85 * (right - left),
        height: y(0) - y(count),
      });
    });
  const across = { range: [0, most], ticks: [0, most / 2, most], unit: "+" };
  return plot(
    "Patches by their error",
    across,
    { range: [0, top], ticks: [0, top / 2, top] },
    bars,
  );
}

const figure = (name, value) =>
  html("div", {}, html("dt", {}, name), html("dd", {}, value.toFixed(2)));

function worstPatch({ name, error, colours: [measured, predicted] }) {
  const background = `linear-gradient(90deg, ${measured} 50%, ${predicted} 50%)`;
  const swatch = html("i", {
    class: "swatch",
    title: "Measured, and predicted",
    style: { background },
  });
  return html("li", {}, swatch, html("span", {}, name), html("b", {}, error.toFixed(1)));
}

export function showErrors(section, { source, errors, figures, worst }) {
  const title = "The model's errors";
  if (!errors) {
    const why = source
      ? "A profile has no patches to check against."
      : "There is no model without measurements.";
    return section.replaceChildren(heading(title), hint(why));
  }
  section.replaceChildren(
    heading(
      title,
      html("span", { class: "hint" }, `ΔE00 of ${errors.length} patches, cross-validated`),
    ),
    html(
      "dl",
      { class: "figures" },
      ["Mean", "95th percentile", "Worst"].map((name, i) => figure(name, figures[i])),
    ),
    histogram(errors, figures[1]),
    html("ol", { class: "worst" }, html("li", {}, "Worst:"), worst.map(worstPatch)),
  );
}
