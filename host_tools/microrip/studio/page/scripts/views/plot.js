// Axes, and plots that redraw to the size of their box.

import { html, svg } from "../dom.js";

const MARGIN = { left: 36, right: 14, top: 8, bottom: 22 };

export const heading = (title, ...parts) =>
  html("div", { class: "heading" }, html("h2", {}, title), parts);

export const legend = (entries) =>
  html(
    "span",
    { class: "legend" },
    entries.map(([name, kind]) => html("span", { class: kind }, name)),
  );

// An axis is { range, ticks, unit }. `marks(x, y)` gets the scales and returns SVG elements.
export function plot(label, across, up, marks, { square } = {}) {
  const picture = svg("svg", { class: "plot", role: "img", "aria-label": label });
  const box = html("div", { class: "fill" }, picture);
  const span = ({ range }) => range[1] - range[0];

  new ResizeObserver(() => {
    let width = box.clientWidth - MARGIN.left - MARGIN.right;
    let height = box.clientHeight - MARGIN.top - MARGIN.bottom;
    if (width <= 0 || height <= 0) return;
    let left = MARGIN.left;
    if (square) {
      const scale = Math.min(width / span(across), height / span(up));
      left += (width - scale * span(across)) / 2;
      [width, height] = [scale * span(across), scale * span(up)];
    }
    const bottom = MARGIN.top + height;
    const x = (value) => left + (width * (value - across.range[0])) / span(across);
    const y = (value) => bottom - (height * (value - up.range[0])) / span(up);
    const named = (axis, tick) =>
      tick === axis.ticks.at(-1) && axis.unit ? `${tick}${axis.unit}` : `${tick}`;
    const parts = [
      across.ticks.map((tick) => [
        svg("path", { class: "grid", d: `M${x(tick)},${bottom}v${-height}` }),
        svg("text", { x: x(tick), y: bottom + 16, "text-anchor": "middle" }, named(across, tick)),
      ]),
      up.ticks.map((tick) => [
        svg("path", { class: "grid", d: `M${left},${y(tick)}h${width}` }),
        svg("text", { x: left - 5, y: y(tick) + 4, "text-anchor": "end" }, named(up, tick)),
      ]),
      marks(x, y),
    ];
    picture.replaceChildren(svg("g", {}, parts));
  }).observe(box);
  return box;
}

export const polyline = (points, kind) =>
  svg("polyline", { class: `line ${kind}`, points: points.join(" ") });
