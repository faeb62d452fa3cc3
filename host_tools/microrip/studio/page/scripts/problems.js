// Puts each error beside the control that caused it.

import { Refusal, Superseded } from "./api.js";
import { html, newId } from "./dom.js";

export const problemSlot = (key = "") =>
  html("p", { class: "problem", id: newId(), role: "alert", "data-key": key });

// "files" is no key of a recipe: it stands for any file that one names.
export const withKey = ([key, message]) =>
  key && key !== "files" ? `${key}: ${message}` : message;

function write(slot, text) {
  if (slot.textContent !== text) slot.textContent = text;
  for (const input of document.querySelectorAll(`[aria-describedby="${slot.id}"]`)) {
    input.setAttribute("aria-invalid", Boolean(text));
  }
}

// "operator.selective.0.add" may belong to the control for "operator.selective".
function slotFor(key, slots) {
  const owners = slots.filter((slot) => `${key}.`.startsWith(`${slot.dataset.key}.`));
  const shown = owners.filter((slot) => !slot.closest("[hidden]:not([data-steps])"));
  return shown.sort((a, b) => b.dataset.key.length - a.dataset.key.length)[0];
}

// Problems that no control within `scope` owns go to `fallback`.
export function showProblems(problems, fallback, scope) {
  const slots = [...(scope?.querySelectorAll(".problem[data-key]:not([data-key=''])") ?? [])];
  const texts = new Map([fallback, ...slots].map((slot) => [slot, []]));
  for (const [key, message] of Object.entries(problems)) {
    const slot = slotFor(key, slots);
    texts.get(slot ?? fallback).push(slot ? message : withKey([key, message]));
  }
  for (const [slot, messages] of texts) {
    const isNew = messages.length && !slot.textContent;
    write(slot, messages.join("\n"));
    if (!isNew) continue;
    slot.closest("details")?.setAttribute("open", "");
    slot.scrollIntoView({ block: "nearest" });
  }
}

export async function reporting(action, fallback, scope) {
  try {
    await action();
    showProblems({}, fallback, scope);
  } catch (error) {
    if (error instanceof Refusal) showProblems(error.problems, fallback, scope);
    else if (!(error instanceof Superseded)) throw error;
  }
}
