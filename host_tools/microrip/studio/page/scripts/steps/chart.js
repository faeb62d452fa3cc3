// Step 1: the test chart.

import { latestOnly, work } from "../api.js";
import { boardList } from "../controls/boards.js";
import { action, group, number, select } from "../controls/fields.js";
import { INK_SETS } from "../controls/tuning.js";
import { byId, hint, html } from "../dom.js";
import { download } from "../files.js";
import { whileShown } from "../navigation.js";
import { problemSlot, reporting } from "../problems.js";
import { Store, recipe } from "../store.js";

const settings = new Store({
  chart: {
    inks: "CMYK",
    patches: null,
    ink_limit: null,
    width: 194,
    height: 263,
    patch: 8,
    dpi: 300,
  },
});

export const chartJob = () => ({ ...settings.values, halftone: recipe.get("halftones")[0] });

function showPages(title, pictures) {
  byId("chart-title").textContent = title;
  byId("chart-pages").replaceChildren(
    ...pictures.map((src, page) => html("img", { src, alt: `Page ${page + 1}` })),
  );
}

export function setUpChart() {
  const [scope, otherProblems] = [byId("chart-controls"), problemSlot()];
  const boards = boardList("Printer", "Emulator", { always: true });
  const view = latestOnly("/api/chart/view", settings);
  const setting = (key, label, options) => number(settings, `chart.${key}`, label, options);

  async function print() {
    const board = boards.chosen();
    const { pictures } = await work("/api/chart/print", { ...chartJob(), board });
    if (board) byId("chart-title").textContent = `Chart, sent to ${board}`;
    else showPages("Chart, as the firmware printed it", pictures);
  }

  scope.append(
    group(
      "Patches",
      select(settings, "chart.inks", "Inks", INK_SETS),
      setting("patches", "Count", { placeholder: "auto" }),
      setting("ink_limit", "Ink limit", { placeholder: "auto", unit: "%" }),
      setting("patch", "Patch width", { unit: "mm" }),
    ),
    group(
      "Printable area",
      setting("width", "Width", { unit: "mm" }),
      setting("height", "Height", { unit: "mm" }),
      setting("dpi", "Resolution", { unit: "dpi" }),
      otherProblems,
    ),
    group(
      "Print",
      boards.row,
      hint("The chart is printed raw, with the recipe's halftone."),
      action("Print the chart", print, { primary: true, scope }),
      action("Download the chart", () => download("/api/chart/files", chartJob()), { scope }),
      hint("The archive holds a TIFF, and the lists that ArgyllCMS's chartread needs."),
    ),
  );
  whileShown("chart", settings, () =>
    reporting(
      async () => {
        const { pictures, patches, pages } = await view(chartJob());
        showPages("Chart", pictures);
        const part = pictures.length < pages ? `; the first ${pictures.length} are shown` : "";
        byId("chart-caption").textContent =
          `${patches} patches on ${pages === 1 ? "one page" : `${pages} pages`}${part}`;
      },
      otherProblems,
      scope,
    ),
  );
}
