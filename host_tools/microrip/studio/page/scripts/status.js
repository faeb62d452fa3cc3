// The status bar: work in progress, or else the state of the tables.

import { byId } from "./dom.js";

const running = new Set();
let resting = { text: "", failed: false };

function draw() {
  const newest = [...running].findLast((task) => task.stage);
  const [bar, status] = [byId("progress"), byId("status")];
  bar.hidden = !newest;
  if (newest?.share) bar.value = newest.share;
  else bar.removeAttribute("value");
  status.textContent = newest ? `${newest.stage}…` : resting.text;
  status.classList.toggle("failed", !newest && resting.failed);
}

export function showProgress() {
  const task = {};
  running.add(task);
  return {
    update(stage, share) {
      Object.assign(task, { stage, share });
      draw();
    },
    end() {
      running.delete(task);
      draw();
    },
  };
}

export function showState(text, failed = false) {
  resting = { text, failed };
  draw();
}
