// Nested values under dotted keys, with listeners and an undo history.

const SAME_GESTURE_MS = 700;

const walk = (values, parts) => parts.reduce((value, part) => value?.[part], values);

export class Store extends EventTarget {
  values;
  #chosen = {};
  #past = [];
  #future = [];
  #gesture = {};

  constructor(values = {}) {
    super();
    this.values = values;
  }

  get canUndo() {
    return this.#past.length > 0;
  }
  get canRedo() {
    return this.#future.length > 0;
  }

  // Where the values leave a key open, it is what the last build chose.
  get(key) {
    return walk(this.values, key.split(".")) ?? this.chosen(key);
  }

  chosen(key) {
    return walk(this.#chosen, key.split("."));
  }

  choose(chosen) {
    this.#chosen = chosen;
    this.dispatchEvent(new Event("draw"));
  }

  set(changes) {
    const values = structuredClone(this.values);
    for (const [key, value] of Object.entries(changes)) {
      const parts = key.split(".");
      let table = values;
      parts.slice(0, -1).forEach((part, depth) => {
        table = table[part] ??= structuredClone(walk(this.#chosen, parts.slice(0, depth + 1)));
      });
      table[parts.at(-1)] = value;
    }
    if (JSON.stringify(values) === JSON.stringify(this.values)) return;
    // One drag is one step of undo.
    const gesture = { keys: Object.keys(changes).join(), at: performance.now() };
    const continues =
      gesture.keys === this.#gesture.keys && gesture.at - this.#gesture.at < SAME_GESTURE_MS;
    if (!continues) this.#past.push(this.values);
    this.#future = [];
    this.#become(values, gesture);
  }

  replace(values) {
    this.#past.push(this.values);
    this.#future = [];
    this.#chosen = {};
    this.#become(values);
  }

  // For when the values are the same, but a file that they name is not.
  touch() {
    this.#become(this.values);
  }

  undo() {
    this.#travel(this.#past, this.#future);
  }
  redo() {
    this.#travel(this.#future, this.#past);
  }

  // Calls `draw` now, and whenever what the controls show may have changed.
  watch(draw) {
    this.addEventListener("draw", draw);
    draw();
  }

  #travel(from, to) {
    if (!from.length) return;
    to.push(this.values);
    this.#become(from.pop());
  }

  #become(values, gesture = {}) {
    this.values = values;
    this.#gesture = gesture;
    this.dispatchEvent(new Event("draw"));
    this.dispatchEvent(new Event("change"));
  }
}

export const recipe = new Store();
