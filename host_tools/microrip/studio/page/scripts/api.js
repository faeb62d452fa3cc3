// Talking to the studio. Every failure becomes a Refusal.

import { showProgress } from "./status.js";

export class Refusal extends Error {
  // `problems` maps keys, such as "grid.nodes", to messages. The key "" is for all else.
  constructor(problems) {
    super(Object.values(problems).join("\n"));
    this.problems = problems;
  }
}

export class Superseded extends Error {}

const GONE = { "": "The studio does not answer. Is `microrip studio` still running?" };

async function send(route, options) {
  const response = await fetch(route, options).catch(() => null);
  if (options?.signal?.aborted) throw new Superseded();
  if (!response) throw new Refusal(GONE);
  if (response.ok) return response;
  const body = await response.json().catch(() => ({}));
  throw new Refusal(body.problems ?? { "": `The studio answered: ${response.statusText}` });
}

export const get = async (route) => (await send(route)).json();

export async function upload(route, files) {
  const body = new FormData();
  for (const file of files) body.append("files", file);
  const progress = showProgress();
  progress.update(`Reading ${files[0].name}`);
  try {
    return await (await send(route, { method: "POST", body })).json();
  } finally {
    progress.end();
  }
}

async function* lines(response, signal) {
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (;;) {
    const { value } = await reader.read().catch(() => ({}));
    if (signal?.aborted) throw new Superseded();
    if (value === undefined) throw new Refusal(GONE);
    const pieces = (rest + value).split("\n");
    rest = pieces.pop();
    yield* pieces;
  }
}

// Long work. Its progress shows in the status bar.
export async function work(route, request, signal) {
  const progress = showProgress();
  try {
    const headers = { "Content-Type": "application/json" };
    const response = await send(route, {
      method: "POST",
      headers,
      body: JSON.stringify(request),
      signal,
    });
    for await (const line of lines(response, signal)) {
      const event = JSON.parse(line);
      if (event.result) return event.result;
      if (event.problems) throw new Refusal(event.problems);
      progress.update(event.stage, event.share);
    }
  } finally {
    progress.end();
  }
}

// Like `work`, but each call supersedes the one before, as does a change in `store`.
export function latestOnly(route, store) {
  let controller;
  store.addEventListener("change", () => controller?.abort());
  return (request) => {
    controller?.abort();
    controller = new AbortController();
    return work(route, request, controller.signal);
  };
}
