// The colours that the printer reaches at one lightness, beside those of sRGB.

import { hint, svg } from "../dom.js";
import { plot, polyline } from "./plot.js";

const AXIS = { range: [-115, 115], ticks: [-100, -50, 0, 50, 100] };
const FADE_CHROMA = 55;

export function gamutPlot({ srgb, printer, colours, grey }) {
  if (!printer) return hint("The gamut is known once the printer has been measured.");
  const marks = (x, y) => {
    const place = ([a, b]) => [x(a), y(b)];
    const wedges = printer.slice(1).map((point, index) =>
      svg("polygon", {
        points: [[0, 0], printer[index], point].map(place).join(" "),
        fill: colours[index],
        stroke: colours[index],
        "stroke-linejoin": "round",
      }),
    );
    const fade = svg(
      "radialGradient",
      {
        id: "toward-grey",
        gradientUnits: "userSpaceOnUse",
        cx: x(0),
        cy: y(0),
        r: x(FADE_CHROMA) - x(0),
      },
      [0, 1].map((offset) =>
        svg("stop", { offset, "stop-color": grey, "stop-opacity": 1 - offset }),
      ),
    );
    return [
      wedges,
      fade,
      svg("polygon", { points: printer.map(place).join(" "), fill: "url(#toward-grey)" }),
      polyline(srgb.map(place), "srgb"),
      polyline(printer.map(place), "printer"),
      svg("text", { x: x(115), y: y(0) - 4, "text-anchor": "end" }, "a*"),
      svg("text", { x: x(0) + 4, y: y(115) + 8 }, "b*"),
    ];
  };
  return plot("The printer's gamut and sRGB in a* and b*", AXIS, AXIS, marks, { square: true });
}
