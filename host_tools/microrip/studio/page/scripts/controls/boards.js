// The list of boards that are connected.

import { get } from "../api.js";
import { html, newId } from "../dom.js";

// `standIn` names the choice whose value is "". With `always`, it stays when there are boards.
export function boardList(label, standIn, { always } = {}) {
  const list = html("select", { id: newId() });

  async function look() {
    const { boards } = await get("/api/boards").catch(() => ({ boards: [] }));
    const chosen = list.value;
    const options = boards.map((name) => html("option", { selected: name === chosen }, name));
    if (always || !boards.length) options.unshift(html("option", { value: "" }, standIn));
    list.replaceChildren(...options);
  }

  look();
  addEventListener("hashchange", look);
  const again = html("button", { onclick: look, title: "Look for boards again" }, "Refresh");
  const row = html(
    "div",
    { class: "field labelled" },
    html("label", { for: list.id }, label),
    list,
    again,
  );
  return { row, chosen: () => list.value };
}
