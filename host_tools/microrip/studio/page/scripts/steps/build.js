// Step 3: the recipe's controls, and the print that follows them.

import { upload } from "../api.js";
import { tuningControls } from "../controls/tuning.js";
import { byId, html } from "../dom.js";
import { chooseFiles } from "../files.js";
import { keepPreviewing } from "../preview.js";
import { problemSlot, reporting, showProblems } from "../problems.js";
import { showState } from "../status.js";
import { recipe } from "../store.js";
import { pick, showOriginal, showPrint } from "../views/proof.js";
import { showRamp } from "../views/ramp.js";

// "finished", "draft", or "failed" while the print is of an earlier recipe.
function markPrint(state) {
  byId("proofing").dataset.state = state;
  const badge = byId("draft-badge");
  badge.textContent = { draft: "Draft", failed: "Out of date" }[state] ?? "";
  badge.hidden = !badge.textContent;
}

// Returns the function that opens a picture.
export function setUpBuild(start) {
  const [tuning, list] = [byId("tuning"), byId("picture-list")];
  const [otherProblems, warnings] = [problemSlot(), html("p", { class: "warning" })];
  tuning.append(...tuningControls(start, pick), html("div", { class: "remarks" }, otherProblems, warnings));

  const refresh = keepPreviewing({
    picture: () => list.selectedIndex,
    async show(result) {
      showProblems({}, otherProblems, tuning);
      warnings.textContent = result.warnings.join("\n");
      recipe.choose(result.chosen);
      showRamp(byId("live-ramp"), result.ramp);
      await showPrint(result.print);
      markPrint(result.draft ? "draft" : "finished");
      showState(result.draft ? "Draft on a coarse grid" : `Built: ${result.summary}`);
      const { width, lines, runtime } = result.print;
      byId("runtime").textContent = `${width} × ${lines} dots printed by ${runtime}`;
    },
    fail(problems) {
      showProblems(problems, otherProblems, tuning);
      markPrint("failed");
      showState(Object.entries(problems).map((parts) => parts.filter(Boolean).join(": ")).join("; "), true);
    },
  });

  function update() {
    markPrint("draft");
    refresh();
  }

  function showPicture() {
    showOriginal(list.selectedIndex);
    update();
  }

  const listPictures = (names) => list.replaceChildren(...names.map((name) => html("option", {}, name)));
  const openPicture = (file) =>
    reporting(async () => {
      const { pictures } = await upload("/api/pictures", [file]);
      listPictures(pictures);
      list.selectedIndex = pictures.length - 1;
      showPicture();
    }, byId("picture-problem"));

  recipe.addEventListener("change", update);
  list.onchange = showPicture;
  byId("open-picture").onclick = async () => openPicture(...(await chooseFiles(false)));
  listPictures(start.pictures);
  showPicture();
  return openPicture;
}
