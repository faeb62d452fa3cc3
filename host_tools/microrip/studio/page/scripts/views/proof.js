// The original beside its print, with a switch for each ink.

import { ARROWS, byId, clamp, html } from "../dom.js";
import { makeMagnifier } from "./magnifier.js";
import { makePicker } from "./picker.js";

const view = { print: null, hidden: new Set(), spot: [0.305, 0.17] };
const frames = [byId("original-frame"), byId("print-frame")];

// A masked margin makes the print larger than the original. It is that many dots wide.
const marginOf = (frame) =>
  frame === frames[0]
    ? (view.print.width - view.print.enlarge * byId("original").naturalWidth) / 2
    : 0;

const magnify = makeMagnifier(view, (left, top, width, height) => {
  for (const frame of frames) {
    const margin = marginOf(frame);
    const [across, down] = [view.print.width, view.print.lines].map(
      (dots) => (dots - 2 * margin) / 100,
    );
    Object.assign(frame.querySelector(".spot").style, {
      left: `${(left - margin) / across}%`,
      top: `${(top - margin) / down}%`,
      width: `${width / across}%`,
      height: `${height / down}%`,
    });
  }
});

function moveSpot(spot) {
  view.spot = spot.map((share) => clamp(share, 0, 1));
  magnify();
}

for (const frame of frames) {
  const follow = (event) => {
    const box = frame.getBoundingClientRect();
    moveSpot([(event.clientX - box.left) / box.width, (event.clientY - box.top) / box.height]);
  };
  frame.onpointerdown = (event) => {
    frame.setPointerCapture(event.pointerId);
    follow(event);
  };
  frame.onpointermove = (event) => frame.hasPointerCapture(event.pointerId) && follow(event);
  frame.onkeydown = (event) => {
    if (!ARROWS[event.key]) return;
    event.preventDefault();
    const step = event.shiftKey ? 0.05 : 0.005;
    moveSpot(view.spot.map((share, axis) => share + step * ARROWS[event.key][axis]));
  };
}

export const pick = makePicker(view);

// The browser keeps showing the old picture until the new one has arrived.
async function load(image, url) {
  if (image.getAttribute("src") !== url) image.src = url;
  const arrived = await image.decode().then(
    () => true,
    () => false,
  );
  if (!arrived) return;
  image.hidden = false;
  image.parentElement.style.setProperty("--shape", image.naturalWidth / image.naturalHeight);
}

export const showOriginal = (number) => load(byId("original"), `/api/pictures/${number}`);

async function drawPrint() {
  await load(byId("print"), `${view.print.url}?hidden=${[...view.hidden].join("")}`);
  magnify();
}

function inkSwitch({ name }) {
  const box = html("input", {
    type: "checkbox",
    checked: !view.hidden.has(name),
    "aria-label": `Show ${name}`,
  });
  box.onchange = () => {
    if (!view.hidden.delete(name)) view.hidden.add(name);
    drawPrint();
  };
  const title = "Shows or hides this ink. The figure is its mean coverage.";
  return html(
    "label",
    { class: "ink", title },
    box,
    html("i", { class: "swatch" }),
    name,
    html("small"),
  );
}

export async function showPrint(print) {
  const switches = byId("ink-switches");
  const names = (shown) => shown?.inks.map((ink) => ink.name).join();
  if (names(print) !== names(view.print)) switches.replaceChildren(...print.inks.map(inkSwitch));
  print.inks.forEach(({ colour, coverage }, ink) => {
    switches.children[ink].style.setProperty("--ink", colour);
    switches.children[ink].lastChild.textContent = `${Math.round(coverage)}%`;
  });
  view.print = print;
  await drawPrint();
}
