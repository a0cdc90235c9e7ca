/** Runs `work` when the batch's time has come. Items can join the batch until then. */
type Schedule<Result> = (key: string, work: () => Promise<Result>) => Promise<Result>;

/** Collects items by key, so that the callers who come close together share one piece of work and its result. */
export class Batches<Item, Result> {
  readonly #open = new Map<string, { items: Item[]; result: Promise<Result> }>();

  constructor(
    private readonly schedule: Schedule<Result>,
    private readonly handle: (key: string, items: Item[]) => Promise<Result>,
  ) {}

  /** The work always begins after this call, so no caller gets a result that is older than its request. */
  add(key: string, item: Item): Promise<Result> {
    const open = this.#open.get(key);
    if (open) {
      open.items.push(item);
      return open.result;
    }
    const items = [item];
    const result = Promise.resolve().then(() =>
      this.schedule(key, () => {
        this.#open.delete(key);
        return this.handle(key, items);
      }),
    );
    this.#open.set(key, { items, result });
    return result;
  }
}
