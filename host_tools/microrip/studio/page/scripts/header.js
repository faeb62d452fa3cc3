// Undo and redo, and loading and saving the recipe.

import { upload } from "./api.js";
import { byId } from "./dom.js";
import { chooseFiles, download } from "./files.js";
import { reporting } from "./problems.js";
import { recipe } from "./store.js";

// A recipe, the files that it names, or both.
export function loadRecipe(files) {
  return reporting(async () => {
    const loaded = await upload("/api/recipe", files);
    if (loaded.recipe) recipe.replace(loaded.recipe);
    else recipe.touch();
  }, byId("recipe-problem"));
}

async function saveRecipe() {
  const { name, needs } = await download("/api/make/recipe", { recipe: recipe.values });
  if (!needs.length) return;
  byId("recipe-note").textContent =
    `${name} looks for ${needs.join(", ")} from its own folder. ` +
    "Install has an archive of the recipe with its files.";
}

export function setUpHeader() {
  byId("load-recipe").onclick = async () => loadRecipe(await chooseFiles());
  byId("save-recipe").onclick = () => reporting(saveRecipe, byId("recipe-problem"));
  byId("undo").onclick = () => recipe.undo();
  byId("redo").onclick = () => recipe.redo();
  addEventListener("keydown", (event) => {
    if (!(event.ctrlKey || event.metaKey) || event.key.toLowerCase() !== "z") return;
    if (event.target.type === "number") return; // it has an undo of its own
    event.preventDefault();
    if (event.shiftKey) recipe.redo();
    else recipe.undo();
  });
  recipe.watch(() => {
    byId("undo").disabled = !recipe.canUndo;
    byId("redo").disabled = !recipe.canRedo;
  });
  const clearNotices = () =>
    [...byId("notices").children].forEach((notice) => notice.replaceChildren());
  recipe.addEventListener("change", clearNotices);
  addEventListener("hashchange", clearNotices);
}
