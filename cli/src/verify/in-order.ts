/** Works on up to `width` items at once, and reports each result as soon as all earlier ones are reported. */
export async function inOrder<Item, Result>(
  items: Item[],
  width: number,
  work: (item: Item) => Promise<Result>,
  report: (result: Result) => void,
): Promise<void> {
  const waiting = items.entries();
  const finished = new Map<number, Result>();
  let next = 0;

  async function takeItems(): Promise<void> {
    for (const [index, item] of waiting) {
      finished.set(index, await work(item));
      for (; finished.has(next); finished.delete(next++)) report(finished.get(next) as Result);
    }
  }
  await Promise.all(Array.from({ length: width }, takeItems));
}
