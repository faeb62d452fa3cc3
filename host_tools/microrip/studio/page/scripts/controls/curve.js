// A curve that is set as a power, or by dragging its points.

import { ARROWS, clamp, hint, html, svg } from "../dom.js";
import { number } from "./fields.js";
import { pointsOf, rounded, shaped } from "./shapes.js";

const [WIDTH, HEIGHT, EDGE] = [288, 136, 8];
const GAP = 0.02; // between neighbouring points
const MOST_POINTS = 16;
const SAMPLES = Array.from({ length: 65 }, (_, i) => i / 64);

const place = ([x, y]) => [EDGE + x * (WIDTH - 2 * EDGE), HEIGHT - EDGE - y * (HEIGHT - 2 * EDGE)];
const percent = (share) => `${Math.round(100 * share)} %`;

export function curve(store, key, label, { range, axes }) {
  const line = svg("polyline", { class: "line" });
  const handles = svg("g");
  const grid = [0, 0.25, 0.5, 0.75, 1].map((at) =>
    svg("path", {
      class: "grid",
      d: `M${place([at, 0])}L${place([at, 1])}M${place([0, at])}L${place([1, at])}`,
    }),
  );
  const names = [
    svg("text", { x: EDGE + 5, y: EDGE + 13 }, axes[1]),
    svg("text", { x: WIDTH - EDGE - 5, y: HEIGHT - EDGE - 6, "text-anchor": "end" }, axes[0]),
  ];
  const attributes = {
    class: "curve",
    viewBox: `0 0 ${WIDTH} ${HEIGHT}`,
    role: "group",
    "aria-label": label,
  };
  const area = svg("svg", attributes, grid, names, line, handles);
  const points = () => pointsOf(store.get(key));

  function move(index, [x, y]) {
    const all = points();
    const least = index ? all[index - 1][0] + GAP : 0;
    const most = index < all.length - 1 ? all[index + 1][0] - GAP : 1;
    all[index] = [
      least > most ? all[index][0] : rounded(clamp(x, least, most)),
      rounded(clamp(y, 0, 1)),
    ];
    store.set({ [key]: all });
  }

  // Returns the index of the new point, or of one that is too near it.
  function add([x, y]) {
    const all = points();
    const distances = all.map(([other]) => Math.abs(other - x));
    const nearest = Math.min(...distances);
    if (nearest < 2 * GAP || all.length >= MOST_POINTS) return distances.indexOf(nearest);
    const index = all.filter(([other]) => other < x).length;
    store.set({ [key]: all.toSpliced(index, 0, [rounded(x), rounded(y)]) });
    return index;
  }

  function remove(index) {
    if (points().length <= 2) return;
    store.set({ [key]: points().toSpliced(index, 1) });
    handles.children[Math.max(index - 1, 0)].focus();
  }

  function onKey(index, event) {
    const [all, arrow] = [points(), ARROWS[event.key]];
    const [x, y] = all[index];
    const step = event.shiftKey ? 0.05 : 0.01;
    if (arrow) move(index, [x + arrow[0] * step, y - arrow[1] * step]);
    else if (["Delete", "Backspace"].includes(event.key)) remove(index);
    else if (event.key === "Enter") {
      const middle = (x + (all[index + 1] ?? all[index - 1])[0]) / 2;
      handles.children[add([middle, shaped(all)(middle)])].focus();
    } else return;
    event.preventDefault();
  }

  function pointedAt(event) {
    const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(
      area.getScreenCTM().inverse(),
    );
    return [(x - EDGE) / (WIDTH - 2 * EDGE), (HEIGHT - EDGE - y) / (HEIGHT - 2 * EDGE)].map((at) =>
      clamp(at, 0, 1),
    );
  }

  let held = -1;
  area.onpointerdown = (event) => {
    if (event.button) return;
    event.preventDefault();
    held = [...handles.children].indexOf(event.target);
    if (held < 0) held = add(pointedAt(event));
    handles.children[held].focus();
    area.setPointerCapture(event.pointerId);
  };
  area.onpointermove = (event) => {
    if (area.hasPointerCapture(event.pointerId)) move(held, pointedAt(event));
  };
  area.ondblclick = () => remove(held);

  // Handles are kept between drawings, or they would lose the focus.
  store.watch(() => {
    const [all, at] = [points(), shaped(store.get(key))];
    line.setAttribute("points", SAMPLES.map((x) => place([x, at(x)])).join(" "));
    while (handles.children.length > all.length) handles.lastChild.remove();
    all.forEach(([x, y], index) => {
      const attributes = {
        r: 5,
        tabindex: 0,
        role: "slider",
        "aria-label": `${label} point ${index + 1}`,
      };
      const handle =
        handles.children[index] ??
        handles.appendChild(
          svg("circle", { ...attributes, onkeydown: (event) => onKey(index, event) }),
        );
      handle.setAttribute("transform", `translate(${place([x, y])})`);
      handle.ariaValueNow = Math.round(100 * y);
      handle.ariaValueText = `${percent(y)} at ${percent(x)}`;
    });
  });

  const power = number(store, key, "Power", {
    range,
    placeholder: "–",
    title: "Replaces the points",
  });
  return html(
    "div",
    { "data-curve": key },
    area,
    hint("Drag a point. Click adds one; Delete removes it."),
    power,
  );
}
