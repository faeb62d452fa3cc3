// Step 5: downloads, and flashing a board.

import { Refusal, work } from "../api.js";
import { boardList } from "../controls/boards.js";
import { action, select, toggle } from "../controls/fields.js";
import { byId, hint, html } from "../dom.js";
import { download } from "../files.js";
import { Store, recipe } from "../store.js";

const PRODUCTS = [
  ["rom", "ROM", "The tables, for microrip print --rom and microrip flash --rom."],
  ["profile", "ICC profile", "The measured printer and its separation, for other programs."],
  ["report", "Report", "One HTML page of plots and figures."],
  ["bundle", "Recipe and files", "A zip archive from which microrip build makes the same ROM."],
];

function product([kind, name, purpose]) {
  const save = () => download(`/api/make/${kind}`, { recipe: recipe.values });
  const button = action("Download", save, { primary: kind === "rom" });
  button.firstChild.ariaLabel = `Download ${name}`;
  return html(
    "div",
    { class: "product" },
    html("div", {}, html("b", {}, name), hint(purpose)),
    button,
  );
}

export function setUpInstall({ heads }) {
  const boards = boardList("Board", "None found on USB");
  const options = new Store({ head: "", replace_main: false });
  const outcome = html("p", { class: "note", role: "status" });

  async function flash() {
    outcome.textContent = "";
    const board = boards.chosen();
    if (!board)
      throw new Refusal({ "": "Connect a board that runs MicroPython, and press Refresh." });
    outcome.textContent = (
      await work("/api/flash", { recipe: recipe.values, board, ...options.values })
    ).summary;
  }

  byId("downloads").append(...PRODUCTS.map(product));
  byId("flashing").append(
    hint("Copies the firmware and this ROM to a board that runs stock MicroPython."),
    boards.row,
    select(options, "head", "Head", {
      "": "Keep the board's",
      ...Object.fromEntries(heads.map((name) => [name, name])),
    }),
    toggle(options, "replace_main", "Set aside another program's main.py", {
      title: "It is kept as main.py.bak",
    }),
    action("Flash", flash),
    outcome,
  );
}
