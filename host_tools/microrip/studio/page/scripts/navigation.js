// The five steps. The address's fragment names the one that shows.

const links = [...document.querySelectorAll("nav a")];

export function currentStep() {
  return links.some((link) => link.hash === location.hash) ? location.hash.slice(1) : "build";
}

export function setUpNavigation() {
  const show = () => {
    const step = currentStep();
    for (const link of links) link.ariaCurrent = link.hash === `#${step}` ? "step" : null;
    for (const part of document.querySelectorAll("[data-steps]")) {
      part.hidden = !part.dataset.steps.split(" ").includes(step);
    }
  };
  addEventListener("hashchange", show);
  show();
}

// Calls `update` whenever the step shows and `store` has changed since the last call.
export function whileShown(step, store, update) {
  let stale = true;
  let pause;
  const catchUp = () => {
    if (!stale || currentStep() !== step) return;
    stale = false;
    update();
  };
  store.addEventListener("change", () => {
    stale = true;
    clearTimeout(pause);
    pause = setTimeout(catchUp, 250);
  });
  addEventListener("hashchange", catchUp);
  catchUp();
}
