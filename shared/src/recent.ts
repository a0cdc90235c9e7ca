const GENERATION = { ms: 30_000, entries: 2500 };

/** Keeps each value for at most a minute, and at most 5,000 values. It suits what the next request will probably need. */
export class Recent<Value> {
  #newer = new Map<string, Value>();
  #older = new Map<string, Value>();
  #timer?: NodeJS.Timeout;

  get(key: string): Value | undefined {
    return this.#newer.get(key) ?? this.#older.get(key);
  }

  set(key: string, value: Value): void {
    this.#newer.set(key, value);
    if (this.#newer.size >= GENERATION.entries || !this.#timer) this.#age();
  }

  delete(key: string): void {
    this.#newer.delete(key);
    this.#older.delete(key);
  }

  #age(): void {
    [this.#older, this.#newer] = [this.#newer, new Map()];
    clearTimeout(this.#timer);
    this.#timer = this.#older.size ? setTimeout(() => this.#age(), GENERATION.ms).unref() : undefined;
  }
}
