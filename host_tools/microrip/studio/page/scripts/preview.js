// Keeps the print up to date: a draft at once, then the finished tables.

import { Refusal, Superseded, work } from "./api.js";
import { recipe } from "./store.js";

const PAUSE_MS = 250; // before the long build, in case the hand is still moving

// `show(result)` resolves once the print is on the screen. Returns the function that asks anew.
export function keepPreviewing({ picture, show, fail }) {
  let drafting = false;
  let stale = false;
  let finishing;
  let pause;

  async function attempt(draft, signal) {
    try {
      const request = { recipe: recipe.values, picture: picture(), draft };
      const result = await work("/api/preview", request, signal);
      await show({ ...result, picture: request.picture, draft: result.draft || stale });
      return result;
    } catch (error) {
      if (error instanceof Refusal) stale || fail(error.problems);
      else if (!(error instanceof Superseded)) throw error;
    }
  }

  // A draft is quick, so it is left to finish: the print then follows a drag.
  return async function refresh() {
    stale = true;
    clearTimeout(pause);
    finishing?.abort();
    if (drafting) return;
    drafting = true;
    let result;
    try {
      while (stale) {
        stale = false;
        result = await attempt(true);
      }
    } finally {
      drafting = false;
    }
    if (!result?.draft) return;
    finishing = new AbortController();
    pause = setTimeout(attempt, PAUSE_MS, false, finishing.signal);
  };
}
