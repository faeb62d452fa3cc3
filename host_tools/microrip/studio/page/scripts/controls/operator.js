// The controls of a table that is made without measurements.

import { hint, html } from "../dom.js";
import { problemSlot } from "../problems.js";
import { recipe } from "../store.js";
import { curve } from "./curve.js";
import { field, group, number, numberInput, segments, showNumber, shownWhen } from "./fields.js";

const HUES = ["red", "yellow", "green", "cyan", "blue", "magenta"];
const INK_NAMES = ["Cyan", "Magenta", "Yellow", "Black"];

function pickedColour(key, label, pick) {
  const slot = problemSlot(key);
  const boxes = ["red", "green", "blue"].map((channel, index) => {
    const attributes = {
      step: 1,
      "aria-label": `${label} ${channel}`,
      "aria-describedby": slot.id,
    };
    return numberInput(attributes, (value) => recipe.set({ [`${key}.${index}`]: value }));
  });
  const swatch = html("i", { class: "swatch" });
  const onclick = () => pick(label.toLowerCase(), (rgb) => recipe.set({ [key]: rgb }));
  const button = html(
    "button",
    { "aria-label": `Pick ${label.toLowerCase()}`, onclick },
    swatch,
    "Pick",
  );
  recipe.watch(() => {
    boxes.forEach((box, index) => showNumber(box, recipe.get(key)[index]));
    swatch.style.background = `rgb(${recipe.get(key)})`;
  });
  return field(
    slot,
    null,
    html("div", { class: "labelled colour" }, html("span", {}, label), boxes, button),
  );
}

// A table of ink to add, for each hue. The switch above it chooses which tones it shows.
function selective() {
  const key = "operator.selective";
  let tones = "all";
  const isFor = (hue) => (entry) => entry.hue === hue && entry.tones === tones;
  const entries = () => recipe.get(key) ?? [];
  // Corrections add up, so several for one hue are as good as their sum.
  const added = (hue) =>
    INK_NAMES.map((_, ink) =>
      entries()
        .filter(isFor(hue))
        .reduce((sum, entry) => sum + entry.add[ink], 0),
    );

  function change(hue, ink, value) {
    const add = added(hue).with(ink, value ?? 0);
    const others = entries().filter((entry) => !isFor(hue)(entry));
    recipe.set({ [key]: add.some(Boolean) ? [...others, { hue, tones, add }] : others });
  }

  const boxes = HUES.map((hue) =>
    INK_NAMES.map((name, ink) =>
      numberInput({ step: 1, placeholder: 0, "aria-label": `${name} in ${hue}s` }, (value) =>
        change(hue, ink, value),
      ),
    ),
  );
  const draw = () =>
    HUES.forEach((hue, row) =>
      added(hue).forEach((value, ink) => showNumber(boxes[row][ink], value || null)),
    );
  recipe.watch(draw);
  const switchOfTones = {
    get: () => tones,
    set: (values) => draw((tones = values.tones)),
    watch: (show) => show(),
  };
  const table = html(
    "table",
    { class: "selective" },
    html(
      "tr",
      {},
      html("td"),
      [..."CMYK"].map((ink) => html("th", { scope: "col" }, `${ink} %`)),
    ),
    HUES.map((hue, row) =>
      html(
        "tr",
        {},
        html(
          "th",
          { scope: "row" },
          html("i", { class: "swatch", style: { background: hue } }),
          `${hue}s`,
        ),
        boxes[row].map((box) => html("td", {}, box)),
      ),
    ),
  );
  return [
    segments(switchOfTones, "tones", "Tones", { all: "All tones", light: "Light", dark: "Dark" }),
    field(problemSlot(key), null, table),
  ];
}

// `pick(what, take)` lets the user point at a colour in the original.
export function operatorControls(pick) {
  const slider = (key, label, range, options) =>
    number(recipe, `operator.${key}`, label, { range, ...options });
  return [
    group(
      "Range",
      pickedColour("operator.highlight", "Highlight", pick),
      pickedColour("operator.shadow", "Shadow", pick),
    ),
    group(
      "Tone curve",
      curve(recipe, "operator.tone_curve", "Tone curve", {
        range: [0.4, 2.5, 0.02],
        axes: ["input", "ink"],
      }),
    ),
    shownWhen(
      recipe,
      () => recipe.get("printer.inks") === "CMYK",
      group(
        "Under-colour removal",
        slider("ucr", "Strength", [-1, 1, 0.01], {
          title: "Below 0, colour is added under the black",
        }),
        slider("ucr_width", "Grey width", [0.05, 1, 0.01], {
          title: "How far from grey it still acts",
        }),
        slider("black_width", "Black width", [0.05, 1, 0.01], {
          title: "How far from grey black is still used",
        }),
      ),
    ),
    shownWhen(
      recipe,
      () => recipe.get("printer.inks") !== "K",
      group(
        "Grey balance",
        hint("The inks of a neutral midtone."),
        INK_NAMES.slice(0, 3).map((name, ink) =>
          slider(`grey_balance.${ink}`, name, [10, 90, 0.5], { unit: "%" }),
        ),
        problemSlot("operator.grey_balance"),
      ),
    ),
    group("Selective correction", selective()),
  ];
}
