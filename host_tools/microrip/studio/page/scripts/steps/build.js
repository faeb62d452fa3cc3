// Step 3: the recipe's controls, and the print that follows them.

import { upload } from "../api.js";
import { tuningControls, withoutFolders } from "../controls/tuning.js";
import { byId, html } from "../dom.js";
import { chooseFiles } from "../files.js";
import { keepPreviewing } from "../preview.js";
import { problemSlot, reporting, showProblems, withKey } from "../problems.js";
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

function showWarnings(box, warnings) {
  const text = withoutFolders(warnings.join("\n"));
  box.hidden = !text;
  if (box.lastChild?.textContent === text) return; // or the summary would lose the focus
  box.replaceChildren(
    html("summary", {}, warnings.length === 1 ? "1 warning" : `${warnings.length} warnings`),
    text,
  );
}

// Returns the function that opens a picture.
export function setUpBuild(start) {
  const [tuning, list] = [byId("tuning"), byId("picture-list")];
  const [otherProblems, warnings] = [
    problemSlot(),
    html("details", { class: "warning", hidden: true }),
  ];
  tuning.append(
    html("div", { class: "scrolling" }, tuningControls(start, pick)),
    html("div", { class: "remarks" }, otherProblems, warnings),
  );

  const refresh = keepPreviewing({
    picture: () => list.selectedIndex,
    async show(result) {
      showProblems({}, otherProblems, tuning);
      showWarnings(warnings, result.warnings);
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
      showState(Object.entries(problems).map(withKey).join("; "), true);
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

  const listPictures = (names) =>
    list.replaceChildren(...names.map((name) => html("option", {}, name)));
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
