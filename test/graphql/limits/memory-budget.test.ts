import { getHeapStatistics } from 'node:v8';
import { MemoryBudget } from '../../../src/graphql/limits/memory-budget';

const HEAP = getHeapStatistics().heap_size_limit;
const share = (shares: Record<string, number>) =>
  new Map(Object.entries(shares).map(([revision, part]) => [revision, part * HEAP]));
const isPending = async (promise: Promise<unknown>) =>
  (await Promise.race([promise, new Promise((resolve) => setImmediate(resolve, 'pending'))])) ===
  'pending';

test('a request waits for the room that another frees, unless it is light or reads the same', async () => {
  const budget = new MemoryBudget();
  const free = await budget.take(new Map(), share({ a: 0.6 }));
  const waiting = budget.take(new Map(), share({ b: 0.3 }));
  const freeAgain = await budget.take(new Map(), share({ a: 0.6 }));
  expect(await budget.take(new Map(), share({ c: 0.01 }))).toBeUndefined();
  free!();
  expect(await isPending(waiting)).toBe(true);
  freeAgain!();
  expect(await isPending(waiting)).toBe(false);
});

test('two requests that each want a second version cannot wait for each other', async () => {
  const budget = new MemoryBudget();
  const [one, two] = [new Map(), new Map()];
  await budget.take(one, share({ a: 0.3 }));
  await budget.take(two, share({ b: 0.3 }));
  await expect(budget.take(one, share({ c: 0.3 }))).rejects.toThrow('With those of other requests');
});

test('two requests that were given room while they waited cannot wait for each other either', async () => {
  const budget = new MemoryBudget();
  const [one, two] = [new Map(), new Map()];
  const free = await budget.take(new Map(), share({ other: 0.5 }));
  const waiting = [budget.take(one, share({ a: 0.6 })), budget.take(two, share({ b: 0.6 }))];
  await budget.take(one, share({ c: 0.15 }));
  await budget.take(two, share({ d: 0.12 }));
  free!();
  const outcomes = Promise.allSettled(waiting);
  expect(await isPending(outcomes)).toBe(false);
  expect(await outcomes).toMatchObject([{ status: 'rejected' }, { status: 'rejected' }]);
});

test('a request that finds no room for 30 seconds is refused', async () => {
  jest.useFakeTimers();
  try {
    const budget = new MemoryBudget();
    await budget.take(new Map(), share({ a: 0.6 }));
    const refused = jest.fn();
    budget.take(new Map(), share({ b: 0.3 })).catch(({ message }) => refused(message));
    await jest.advanceTimersByTimeAsync(29_000);
    expect(refused).not.toHaveBeenCalled();
    await jest.advanceTimersByTimeAsync(1000);
    expect(refused).toHaveBeenCalledWith(expect.stringContaining('Try again shortly'));
  } finally {
    jest.useRealTimers();
  }
});

test.each([
  [{ a: 0.2, b: 0.2, c: 0.2 }, Math.floor(HEAP / 2)],
  [{ a: 0.5, b: 0.5 }, Math.floor(HEAP * 0.8)],
])('%j of the heap is refused', async (shares, max) => {
  await expect(new MemoryBudget().take(new Map(), share(shares))).rejects.toMatchObject({
    extensions: { code: 'LIMIT_EXCEEDED', limit: 'loadedBytes', max },
  });
});
