// Step 2: measurements, from files or from the virtual press.

import { latestOnly, upload, work } from "../api.js";
import { action, group, number } from "../controls/fields.js";
import { printerFiles, withoutFolders } from "../controls/tuning.js";
import { byId, hint, html } from "../dom.js";
import { chooseFiles } from "../files.js";
import { whileShown } from "../navigation.js";
import { problemSlot, reporting } from "../problems.js";
import { Store, recipe } from "../store.js";
import { showErrors } from "../views/errors.js";
import { heading } from "../views/plot.js";
import { chartJob } from "./chart.js";

// The settings stay, unless they were for other inks.
function usePrinter({ measurements = [], profile = null, inks }) {
  const before = recipe.values;
  const suits = (inks ?? "").includes(recipe.get("printer.inks") ?? "CMYK");
  const keepsMethod = suits && recipe.get("separation.method") !== "operator";
  recipe.set({
    "printer.measurements": measurements,
    "printer.profile": profile,
    ...(inks && !suits && { "printer.inks": null, "printer.ink_limit": null }),
    ...(!keepsMethod && { "separation.method": inks ? "direct" : "operator" }),
  });
  if (recipe.values === before) recipe.touch();
}

function showModel(model) {
  const patches = (model.swatches ?? []).map((background) => html("i", { style: { background } }));
  const columns = Math.ceil(Math.sqrt(patches.length));
  byId("measured-patches").replaceChildren(
    heading(
      printerFiles().join(", ") || "Not measured",
      html("span", { class: "hint" }, model.inks),
    ),
    html("p", { class: "warning" }, withoutFolders(model.warnings.join("\n"))),
    patches.length
      ? html("div", { class: "patches", style: { "--columns": columns } }, patches)
      : hint(
          model.source ? "The printer is described by this profile." : "The tables are set by eye.",
        ),
  );
  showErrors(byId("measured-errors"), model);
}

// Returns the function that loads measurement files.
export function setUpMeasure() {
  const [scope, fileProblems, modelProblems] = [
    byId("measure-controls"),
    problemSlot(),
    problemSlot(),
  ];
  const press = new Store({ noise: 0 });
  const fit = latestOnly("/api/model", recipe);
  const load = (files) =>
    reporting(async () => usePrinter(await upload("/api/measurements", files)), fileProblems);
  const measure = async () =>
    usePrinter(await work("/api/chart/measure", { ...chartJob(), ...press.values }));

  scope.append(
    group(
      "From an instrument",
      hint(
        "Readings of the printed chart (CGATS, .ti3, CSV), or the printer's ICC profile. Files can also be dropped here.",
      ),
      html(
        "div",
        { class: "action" },
        html(
          "button",
          { class: "primary", onclick: async () => load(await chooseFiles()) },
          "Load measurements…",
        ),
        fileProblems,
        modelProblems,
      ),
    ),
    group(
      "From the virtual press",
      hint(
        "The firmware prints the chart of step 1 in the emulator, and a simulated instrument reads it.",
      ),
      number(press, "noise", "Noise", {
        range: [0, 3, 0.1],
        title: "1 is a fair printer and instrument",
      }),
      action("Measure on the virtual press", measure, { scope }),
    ),
    group(
      "Without an instrument",
      hint("Set highlight, shadow, tone curve and grey balance by eye."),
      action("Go without measurements", () => {
        usePrinter({});
        location.hash = "build";
      }),
    ),
  );
  whileShown("measure", recipe, () => {
    const cards = byId("measured-patches").parentElement;
    cards.classList.add("stale");
    reporting(async () => {
      showModel(await fit({ recipe: recipe.values }));
      cards.classList.remove("stale");
    }, modelProblems);
  });
  return load;
}
