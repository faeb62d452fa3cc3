// The recipe's controls, beside the Build and Check steps.

import { hint, html } from "../dom.js";
import { baseName } from "../files.js";
import { problemSlot } from "../problems.js";
import { recipe } from "../store.js";
import { curve } from "./curve.js";
import {
  enabledWhen,
  field,
  group,
  number,
  segments,
  select,
  shownWhen,
  toggle,
} from "./fields.js";
import { operatorControls } from "./operator.js";

const METHODS = { direct: "Direct", "virtual-rgb": "Virtual RGB", operator: "By eye" };
const INTENTS = { perceptual: "Perceptual", relative: "Relative", absolute: "Absolute" };
export const INK_SETS = { CMYK: "CMYK", CMY: "CMY", K: "Black only", RGB: "RGB driver" };

const method = () => recipe.get("separation.method");
const inks = () => recipe.get("printer.inks") ?? "CMYK";
const slider = (key, label, range, options) => number(recipe, key, label, { range, ...options });

const printerPaths = () =>
  [...recipe.get("printer.measurements"), recipe.get("printer.profile")].filter(Boolean);
export const printerFiles = () => printerPaths().map(baseName);
export const withoutFolders = (text) =>
  printerPaths().reduce((shorter, path) => shorter.split(path).join(baseName(path)), text);

function presetList(presets) {
  const names = presets.map((preset) => preset.name);
  const isInUse = (preset) => JSON.stringify(preset.recipe) === JSON.stringify(recipe.values);
  const control = select(
    recipe,
    "",
    "Preset",
    { ...names, "-1": "Custom" },
    {
      read: () => presets.findIndex(isInUse),
      write: (index) => recipe.replace(presets[index].recipe),
    },
  );
  const options = [...control.querySelectorAll("option")];
  options.pop().hidden = true;
  // The open list explains each name. The closed one has no room to.
  options.forEach((option, index) => {
    const heading = html("optgroup", { label: presets[index].title || "Your recipe" });
    option.before(heading);
    heading.append(option);
  });
  control.querySelector("select").value = presets.findIndex(isInUse);
  return control;
}

function printerSource() {
  const link = html("a", { href: "#measure" });
  recipe.watch(() => (link.textContent = printerFiles().join(", ") || "Not measured"));
  const row = html("div", { class: "labelled" }, html("span", {}, "Printer"), link);
  return field(problemSlot("printer"), null, row, problemSlot("files"));
}

function gamma() {
  const key = "separation.gamma";
  const isAutomatic = () => recipe.get(key) === "auto";
  const read = () => (isAutomatic() ? recipe.chosen(key) : recipe.get(key));
  return [
    slider(key, "Gamma", [0.5, 3, 0.01], { read, placeholder: "auto" }),
    toggle(recipe, key, "Automatic gamma", {
      title: "Makes the grey ramp even in lightness",
      read: isAutomatic,
      write: (automatic) => recipe.set({ [key]: automatic ? "auto" : (read() ?? 1.6) }),
    }),
  ];
}

const virtualRgb = () =>
  enabledWhen(
    recipe,
    () => method() === "virtual-rgb",
    shownWhen(recipe, () => method() !== "virtual-rgb", hint("With Virtual RGB only:")),
    slider("separation.two_ink_limit", "Two-ink limit", [100, 200, 5], { unit: "%" }),
    gamma(),
  );

const inkGroup = () =>
  group(
    "Ink",
    select(recipe, "printer.inks", "Inks", INK_SETS, {
      read: inks,
      write: (name) =>
        recipe.set({ "printer.inks": name, ...(name === "RGB" && { "printer.ink_limit": null }) }),
    }),
    shownWhen(
      recipe,
      () => inks() !== "RGB",
      slider("printer.ink_limit", "Total limit", [50, 400, 5], { unit: "%" }),
    ),
    shownWhen(recipe, () => inks() === "CMYK" && method() !== "operator", virtualRgb()),
  );

const blackGroup = () =>
  group(
    "Black curve",
    curve(recipe, "separation.black_curve", "Black curve", {
      range: [0.5, 6, 0.1],
      axes: ["grey", "black ink"],
    }),
    toggle(recipe, "separation.black_text", "Print pure black with K alone"),
  );

const colourGroup = () =>
  group(
    "Colour",
    segments(recipe, "gamut.intent", "Intent", INTENTS),
    shownWhen(
      recipe,
      () => recipe.get("gamut.intent") === "relative",
      toggle(recipe, "gamut.black_point_compensation", "Black point compensation"),
    ),
    slider("gamut.darker_white", "Darker white", [0, 0.3, 0.01], {
      unit: "D",
      title: "Prints white as a light grey, which brings bright colours into gamut",
    }),
  );

const firmwareGroup = (halftones) =>
  group(
    "Firmware",
    slider("grid.nodes", "Grid nodes", [2, 33, 1], {
      read: () => recipe.get("grid.positions")?.length ?? recipe.get("grid.nodes"),
      write: (nodes) => recipe.set({ "grid.nodes": nodes, "grid.positions": null }),
    }),
    select(
      recipe,
      "halftones",
      "Halftone",
      Object.fromEntries(halftones.map((name) => [name, name])),
      {
        title: "The ROM's first halftone, which jobs use unless they name another",
        read: () => recipe.get("halftones")[0],
        write: (name) =>
          recipe.set({ halftones: [...new Set([name, ...recipe.get("halftones")])] }),
      },
    ),
    slider("sharpen.amount", "Sharpening", [0, 4, 0.1]),
    slider("sharpen.threshold", "Threshold", [0, 30, 1], {
      title: "Finer detail is not sharpened",
    }),
  );

export function tuningControls({ presets, halftones }, pick) {
  const byEye = () => method() === "operator";
  return [
    html(
      "div",
      { class: "group" },
      presetList(presets),
      printerSource(),
      segments(recipe, "separation.method", "Separation", METHODS),
    ),
    shownWhen(recipe, byEye, operatorControls(pick)),
    shownWhen(recipe, () => inks() === "CMYK", blackGroup()),
    inkGroup(),
    shownWhen(recipe, () => !byEye(), colourGroup()),
    firmwareGroup(halftones),
  ];
}
