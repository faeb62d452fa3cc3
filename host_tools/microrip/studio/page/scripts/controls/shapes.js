// A recipe's curve, which is a power or points, evaluated for drawing as the builder does.

import { clamp } from "../dom.js";

// The slopes of a monotone cubic (PCHIP), which never overshoots its points.
function slopes(points) {
  const widths = points.slice(1).map(([x], i) => x - points[i][0]);
  const rises = widths.map((width, i) => (points[i + 1][1] - points[i][1]) / width);
  if (widths.length === 1) return [rises[0], rises[0]];

  const atEnd = (near, far) => {
    const [w0, w1, r0, r1] = [widths.at(near), widths.at(far), rises.at(near), rises.at(far)];
    const slope = ((2 * w0 + w1) * r0 - w0 * r1) / (w0 + w1);
    if (Math.sign(slope) !== Math.sign(r0)) return 0;
    return Math.sign(r0) !== Math.sign(r1) && Math.abs(slope) > 3 * Math.abs(r0) ? 3 * r0 : slope;
  };
  const inner = rises.slice(1).map((after, i) => {
    const [a, b] = [2 * widths[i + 1] + widths[i], widths[i + 1] + 2 * widths[i]];
    return rises[i] * after > 0 ? (a + b) / (a / rises[i] + b / after) : 0;
  });
  return [atEnd(0, 1), ...inner, atEnd(-1, -2)];
}

export function shaped(shape) {
  if (!Array.isArray(shape)) return (x) => clamp(x ** (shape ?? 1), 0, 1);
  const tangents = slopes(shape);
  return (input) => {
    const x = clamp(input, shape[0][0], shape.at(-1)[0]);
    const i = clamp(
      shape.findLastIndex(([start]) => start <= x),
      0,
      shape.length - 2,
    );
    const [[x0, y0], [x1, y1]] = [shape[i], shape[i + 1]];
    const t = (x - x0) / (x1 - x0);
    const bend = (x1 - x0) * t * (1 - t) * ((1 - t) * tangents[i] - t * tangents[i + 1]);
    return y0 + (y1 - y0) * t * t * (3 - 2 * t) + bend;
  };
}

export const rounded = (value) => Math.round(1000 * value) / 1000;

export function pointsOf(shape) {
  if (Array.isArray(shape)) return structuredClone(shape);
  return [0, 0.25, 0.5, 0.75, 1].map((x) => [x, rounded(shaped(shape)(x))]);
}
