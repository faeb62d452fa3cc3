// The ink amounts from white to black.

import { html } from "../dom.js";
import { heading, legend, plot, polyline } from "./plot.js";

const PERCENT = { range: [0, 100], ticks: [0, 25, 50, 75, 100], unit: "%" };

export function showRamp(section, { inks, percent }) {
  const names = [...inks];
  const last = percent[0].length - 1;
  const most = Math.max(
    ...percent[0].map((_, step) => percent.reduce((sum, ink) => sum + ink[step], 0)),
  );
  const marks = (x, y) =>
    percent.map((amounts, ink) =>
      polyline(
        amounts.map((amount, step) => [x((100 * step) / last), y(amount)]),
        `ink-${names[ink]}`,
      ),
    );
  section.replaceChildren(
    heading(
      "Grey ramp",
      html("span", { class: "hint" }, `white to black, up to ${Math.round(most)} % ink`),
      legend(names.map((name) => [name, `ink-${name}`])),
    ),
    plot("Ink amounts along the grey ramp", PERCENT, PERCENT, marks),
  );
}
