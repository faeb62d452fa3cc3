// A few of the print's dots, drawn large.

import { get } from "../api.js";
import { byId, clamp } from "../dom.js";

const DOT_SIZES = [4, 6, 10, 16, 28]; // pixels, by the zoom slider's position
const MOST_DOTS = 256;

function paint(context, levels, print, hidden, size) {
  const top = 2 ** print.bits - 1;
  context.globalCompositeOperation = "multiply";
  print.inks.forEach(({ name, colour }, ink) => {
    if (hidden.has(name)) return;
    context.fillStyle = colour;
    levels.forEach((line, y) => {
      context.beginPath();
      line.forEach((dot, x) => {
        if (print.output !== "dots") {
          context.globalAlpha = dot[ink] / top;
          context.fillRect(x * size, y * size, size, size);
        } else if (dot[ink]) {
          // Dots are drawn smaller than they print, so that neighbours can be told apart.
          const radius = 0.54 * size * Math.sqrt(dot[ink] / top);
          context.moveTo((x + 0.5) * size + radius, (y + 0.5) * size);
          context.arc((x + 0.5) * size, (y + 0.5) * size, radius, 0, 2 * Math.PI);
        }
      });
      context.fill();
    });
  });
}

// `view` has the `print`, its `hidden` inks and the `spot` to show, from 0 to 1 each way.
// `mark(left, top, width, height)` is told which dots show. Returns the function that redraws.
export function makeMagnifier(view, mark) {
  const canvas = byId("magnifier");
  let [busy, stale] = [false, false];

  async function draw() {
    const { print, spot, hidden } = view;
    const room = [canvas.clientWidth, canvas.clientHeight];
    if (!print || !room[0]) return;
    const size = Math.max(DOT_SIZES[byId("zoom").value], Math.max(...room) / MOST_DOTS);
    const page = [print.width, print.lines];
    const [width, height] = room.map((pixels, axis) =>
      Math.min(Math.ceil(pixels / size), page[axis], MOST_DOTS),
    );
    const [left, top] = [width, height].map((dots, axis) =>
      Math.round(clamp(spot[axis] * page[axis] - dots / 2, 0, page[axis] - dots)),
    );
    mark(left, top, width, height);
    const { levels } = await get(
      `${print.url}/dots?${new URLSearchParams({ left, top, width, height })}`,
    );
    [canvas.width, canvas.height] = room.map((pixels) => pixels * devicePixelRatio);
    const context = canvas.getContext("2d");
    context.fillStyle = "white";
    context.fillRect(0, 0, canvas.width, canvas.height);
    paint(context, levels, print, hidden, size * devicePixelRatio);
    byId("magnifier-caption").textContent = `${width} × ${height} dots at ${left}, ${top}`;
  }

  async function redraw() {
    stale = true;
    if (busy) return;
    busy = true;
    while (stale) {
      stale = false;
      await draw().catch((error) => (byId("magnifier-caption").textContent = error.message));
    }
    busy = false;
  }

  byId("zoom").oninput = redraw;
  new ResizeObserver(redraw).observe(canvas.parentElement);
  return redraw;
}
