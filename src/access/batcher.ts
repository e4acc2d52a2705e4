/**
 * Turns single calls into batches, one batch at a time: the calls made while one runs form the
 * next. A lone call waits for nothing, and under load many calls share each trip to the database.
 * `run` gives one result per item, in order; if it throws, every call of that batch fails.
 */
export function createBatcher<Item, Result>(
  run: (items: Item[]) => Promise<readonly Result[]>,
): (item: Item) => Promise<Result> {
  const waiting: Call<Item, Result>[] = [];
  let isBusy = false;

  async function runNext(): Promise<void> {
    const calls = waiting.splice(0, MAX_BATCH);
    let settle: () => void;
    try {
      const results = await run(calls.map(({ item }) => item));
      settle = () => calls.forEach(({ resolve }, index) => resolve(results[index] as Result));
    } catch (error) {
      settle = () => calls.forEach(({ reject }) => reject(error));
    }
    isBusy = waiting.length > 0;
    if (!isBusy) {
      settle();
      return;
    }
    // The next batch leaves first, so that the database works on it while this one's callers go on.
    void runNext();
    setImmediate(settle);
  }

  return (item) =>
    new Promise((resolve, reject) => {
      waiting.push({ item, resolve, reject });
      if (!isBusy) setImmediate(() => void runNext());
      isBusy = true;
    });
}

const MAX_BATCH = 5000;

interface Call<Item, Result> {
  readonly item: Item;
  readonly resolve: (result: Result) => void;
  readonly reject: (error: unknown) => void;
}
