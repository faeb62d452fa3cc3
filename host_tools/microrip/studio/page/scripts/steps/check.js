// Step 4: what the finished tables do.

import { latestOnly } from "../api.js";
import { byId, html } from "../dom.js";
import { whileShown } from "../navigation.js";
import { problemSlot, reporting } from "../problems.js";
import { recipe } from "../store.js";
import { showBoards } from "../views/boards.js";
import { showErrors } from "../views/errors.js";
import { gamutPlot } from "../views/gamut.js";
import { heading, legend } from "../views/plot.js";
import { showRamp } from "../views/ramp.js";

export function setUpCheck() {
  const [cards, problems] = [byId("checks"), problemSlot()];
  const [check, slice] = [latestOnly("/api/check", recipe), latestOnly("/api/gamut", recipe)];
  const lightness = html("input", {
    type: "range",
    min: 10,
    max: 95,
    step: 5,
    value: 50,
    "aria-label": "Lightness",
  });
  const level = html("span", { class: "hint level" });
  const title = heading(
    "Gamut",
    level,
    lightness,
    legend([
      ["Printer", "printer"],
      ["sRGB", "srgb"],
    ]),
  );
  cards.prepend(problems);
  byId("check-gamut").append(title, html("div"));

  async function showGamut() {
    level.textContent = `at L* ${lightness.value}`;
    const outlines = await slice({ recipe: recipe.values, lightness: lightness.valueAsNumber });
    title.nextSibling.replaceWith(gamutPlot(outlines));
  }

  lightness.oninput = () => reporting(showGamut, problems);
  recipe.addEventListener("change", () => cards.classList.add("stale"));
  cards.classList.add("stale");
  whileShown("check", recipe, () =>
    reporting(async () => {
      const { ramp, model, boards } = await check({ recipe: recipe.values });
      showRamp(byId("check-ramp"), ramp);
      showErrors(byId("check-errors"), model);
      showBoards(byId("check-boards"), boards);
      cards.classList.remove("stale");
      await showGamut();
    }, problems),
  );
}
