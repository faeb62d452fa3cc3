// Files into the page and out of it.

import { work } from "./api.js";
import { html } from "./dom.js";

// Resolves only if some are chosen.
export function chooseFiles(multiple = true) {
  return new Promise((resolve) => {
    const input = html("input", {
      type: "file",
      multiple,
      onchange: () => resolve([...input.files]),
    });
    input.click();
  });
}

export function onDrop(take) {
  const light = (on) => document.body.classList.toggle("dropping", on);
  addEventListener("dragover", (event) => {
    event.preventDefault();
    light(event.dataTransfer.types.includes("Files"));
  });
  addEventListener("dragleave", () => light(false));
  addEventListener("drop", (event) => {
    event.preventDefault();
    light(false);
    if (event.dataTransfer.files.length) take([...event.dataTransfer.files]);
  });
}

export async function download(route, request) {
  const result = await work(route, request);
  html("a", { href: result.url, download: result.name }).click();
  return result;
}

export const baseName = (name) => name.split(/[\\/]/).at(-1);
