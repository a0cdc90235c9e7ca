interface Item {
  key: string;
  dueAt: number;
  /** Its place in the heap. */
  index: number;
}

/** Keys by the time at which they fall due. A binary heap, so the earliest is found without looking at the rest. */
export class DueQueue {
  readonly #heap: Item[] = [];
  readonly #items = new Map<string, Item>();

  get size(): number {
    return this.#heap.length;
  }

  /** Adds a key, or moves it to another time. */
  set(key: string, dueAt: number): void {
    this.delete(key);
    const item = { key, dueAt, index: this.#heap.length };
    this.#items.set(key, item);
    this.#heap.push(item);
    this.#restoreOrder(item);
  }

  delete(key: string): void {
    const item = this.#items.get(key);
    if (!item) return;
    const last = this.#heap.at(-1) as Item;
    this.#exchange(item, last);
    this.#heap.pop();
    this.#items.delete(key);
    if (last !== item) this.#restoreOrder(last);
  }

  /** Removes and returns the earliest keys that are due at `now`, at most `limit` of them. */
  take(now: number, limit: number): string[] {
    const keys: string[] = [];
    for (let first = this.#heap[0]; first && first.dueAt <= now && keys.length < limit; first = this.#heap[0]) {
      keys.push(first.key);
      this.delete(first.key);
    }
    return keys;
  }

  /** Moves an item up or down until its parent is no later, and its children are no earlier. */
  #restoreOrder(item: Item): void {
    for (;;) {
      const parent = this.#heap[(item.index - 1) >> 1];
      const [left, right] = [this.#heap[2 * item.index + 1], this.#heap[2 * item.index + 2]];
      const child = left && right && right.dueAt < left.dueAt ? right : left;
      if (parent && parent.dueAt > item.dueAt) this.#exchange(item, parent);
      else if (child && child.dueAt < item.dueAt) this.#exchange(item, child);
      else return;
    }
  }

  #exchange(a: Item, b: Item): void {
    [a.index, b.index] = [b.index, a.index];
    this.#heap[a.index] = a;
    this.#heap[b.index] = b;
  }
}
