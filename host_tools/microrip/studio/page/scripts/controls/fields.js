// Controls, each bound to one key of a store and followed by room for its error.

import { html, newId } from "../dom.js";
import { problemSlot, reporting } from "../problems.js";

const labelled = (label, id, ...controls) =>
  html("div", { class: "labelled" }, html("label", { for: id }, label), controls);

export const field = (slot, title, ...parts) => html("div", { class: "field", title }, parts, slot);

// Any number may be typed: the studio says what is wrong with it.
export function numberInput(attributes, enter) {
  const input = html("input", { type: "number", step: "any", ...attributes });
  input.onchange = () => enter(Number.isNaN(input.valueAsNumber) ? null : input.valueAsNumber);
  return input;
}

export function showNumber(input, value) {
  const text = typeof value === "number" ? String(Number(value.toFixed(3))) : "";
  // A build that ends must not wipe out what is being typed.
  if (input.dataset.shown !== text || input !== document.activeElement) input.value = text;
  input.dataset.shown = text;
}

// `range` is [least, most, step] and adds a slider. `read` and `write` adapt unusual keys.
export function number(store, key, label, { range, unit, title, placeholder, read, write } = {}) {
  const [id, slot] = [newId(), problemSlot(key)];
  const enter = write ?? ((value) => store.set({ [key]: value }));
  const [min, max, step] = range ?? [];
  const box = numberInput(
    { id, step: step ?? "any", placeholder, "aria-describedby": slot.id },
    enter,
  );
  const slider =
    range && html("input", { type: "range", min, max, step, "aria-label": `${label} slider` });
  slider?.addEventListener("input", () => enter(slider.valueAsNumber));
  store.watch(() => {
    const value = read ? read() : store.get(key);
    showNumber(box, value);
    if (!slider) return;
    slider.classList.toggle("unset", typeof value !== "number");
    if (typeof value === "number") slider.value = value;
  });
  const row = labelled(label, id, slider, box, html("span", { class: "unit" }, unit));
  return field(slot, title, row);
}

// `options` maps values to labels.
export function select(store, key, label, options, { title, read, write } = {}) {
  const [id, slot] = [newId(), problemSlot(key)];
  const list = html(
    "select",
    { id, "aria-describedby": slot.id },
    Object.entries(options).map(([value, text]) => html("option", { value }, text)),
  );
  list.onchange = () => (write ? write(list.value) : store.set({ [key]: list.value }));
  store.watch(() => (list.value = read ? read() : store.get(key)));
  return field(slot, title, labelled(label, id, list));
}

export function segments(store, key, label, options, { title } = {}) {
  const [name, slot] = [newId(), problemSlot(key)];
  const choices = Object.entries(options).map(([value, text]) => {
    const radio = html("input", {
      type: "radio",
      name,
      onchange: () => store.set({ [key]: value }),
    });
    store.watch(() => (radio.checked = store.get(key) === value));
    return html("label", {}, radio, text);
  });
  return field(
    slot,
    title,
    html("div", { class: "segments", role: "radiogroup", "aria-label": label }, choices),
  );
}

export function toggle(store, key, label, { title, read, write } = {}) {
  const box = html("input", { type: "checkbox" });
  box.onchange = () => (write ? write(box.checked) : store.set({ [key]: box.checked }));
  store.watch(() => (box.checked = read ? read() : store.get(key)));
  return field(problemSlot(read ? "" : key), title, html("label", { class: "toggle" }, box, label));
}

export const group = (title, ...parts) =>
  html("details", { class: "group", open: true }, html("summary", {}, title), parts);

export function shownWhen(store, applies, ...parts) {
  const box = html("div", {}, parts);
  store.watch(() => (box.hidden = !applies()));
  return box;
}

export function enabledWhen(store, applies, ...parts) {
  const box = html("fieldset", {}, parts);
  store.watch(() => (box.disabled = !applies()));
  return box;
}

// A button whose work may fail. Problems that no control in `scope` owns show below it.
export function action(label, run, { primary, scope } = {}) {
  const slot = problemSlot();
  const button = html(
    "button",
    { class: primary && "primary", "aria-describedby": slot.id },
    label,
  );
  // `disabled` would take the keyboard's focus away.
  button.onclick = async () => {
    if (button.ariaDisabled) return;
    button.ariaDisabled = "true";
    await reporting(run, slot, scope).finally(() => (button.ariaDisabled = null));
  };
  return html("div", { class: "action" }, button, slot);
}
