// Taking a colour from the original.

import { byId, clamp, html } from "../dom.js";

const SIDE = 3; // pixels each way, averaged against noise

function colourAt(image, spot) {
  const context = html("canvas", { width: SIDE, height: SIDE }).getContext("2d");
  const size = [image.naturalWidth, image.naturalHeight];
  const sides = size.map((pixels) => Math.min(SIDE, pixels));
  const corner = size.map((pixels, axis) =>
    clamp(Math.floor(spot[axis] * pixels) - 1, 0, pixels - sides[axis]),
  );
  context.drawImage(image, ...corner, ...sides, 0, 0, SIDE, SIDE);
  const { data } = context.getImageData(0, 0, SIDE, SIDE);
  const total = (channel) =>
    data.reduce((sum, value, at) => sum + (at % 4 === channel ? value : 0), 0);
  return [0, 1, 2].map((channel) => Math.round(total(channel) / SIDE ** 2));
}

// Returns `pick(what, take)`. The colour is that at `view.spot`, which pointer and arrows move.
export function makePicker(view) {
  const [frame, banner] = [byId("original-frame"), byId("picking")];
  let waiting;

  function end(picked) {
    if (!waiting) return;
    const { take, origin } = waiting;
    waiting = null;
    banner.hidden = true;
    frame.classList.remove("picking");
    origin.focus();
    if (picked) take(colourAt(byId("original"), view.spot));
  }

  frame.addEventListener("click", () => end(true));
  addEventListener("keydown", (event) => {
    if (event.key === "Escape") end(false);
    if (waiting && event.key === "Enter" && event.target === frame) {
      event.preventDefault();
      end(true);
    }
  });
  return (what, take) => {
    waiting = { take, origin: document.activeElement };
    location.hash = "build";
    banner.textContent = `Click the ${what} in the original, or use the arrows and Enter. Esc cancels.`;
    banner.hidden = false;
    frame.classList.add("picking");
    setTimeout(() => frame.focus()); // once the step shows
  };
}
