import fc from 'fast-check';
import { jsonPieces } from '../../src/slices/json-pieces';
import { each, group, sort } from '../../src/slices/loops';
import { atOnce, inSlices, once, type Steps } from '../../src/slices/steps';

afterEach(() => jest.restoreAllMocks());

/** Each look at the clock finds it 4 ms later, so a slice is a few steps. */
function hurryClock() {
  let now = 0;
  jest.spyOn(performance, 'now').mockImplementation(() => (now += 4));
}

function* counting(name: string, steps: number, log: string[]): Steps<string> {
  for (let step = 0; step < steps; step++) {
    log.push(name);
    yield;
  }
  return name;
}

test('short work makes no promise', () => {
  jest.spyOn(performance, 'now').mockReturnValue(0);
  expect(inSlices(counting('a', 1000, []))).toBe('a');
});

test('long works take turns, and the event loop comes round after each slice', async () => {
  hurryClock();
  const log: string[] = [];
  let isOver = false;
  const pass = () => isOver || (log.push('|'), setImmediate(pass));
  const works = Promise.all(['a', 'b'].map((name) => inSlices(counting(name, 9, log))));
  setImmediate(pass);
  expect(await works).toEqual(['a', 'b']);
  isOver = true;
  expect(log.join('')).toMatch(/^aaabbbaaa\|bbb\|aaa\|bbb\|*$/);
});

test('work that is done once is shared while under way, also with a caller who cannot wait', async () => {
  hurryClock();
  const log: string[] = [];
  const work = once(() => counting('a', 20, log));
  const waiting = [inSlices(work.steps()), inSlices(work.steps())];
  expect([work(), ...(await Promise.all(waiting)), work()]).toEqual(['a', 'a', 'a', 'a']);
  expect(log).toHaveLength(20);
});

test('work that has failed is started anew', () => {
  let starts = 0;
  const work = once(function* () {
    yield;
    if (++starts === 1) throw new Error('First');
    return starts;
  });
  expect(work).toThrow('First');
  expect([work(), work()]).toEqual([2, 2]);
});

test('a loop yields on the way, and sees what is added to its list', () => {
  const items = [0];
  const steps = [...each(items, (item) => item < 99 && items.push(item + 1))];
  expect([items.length, steps.length]).toEqual([100, 25]);
  expect([...atOnce(group([1, 2, 3, 4], (n) => (n > 3 ? undefined : n % 2)))]).toEqual([
    [1, [1, 3]],
    [0, [2]],
  ]);
});

test.each([0, 1, 2049, 9000])('sorting %i items in steps is stable', (length) => {
  const items = Array.from({ length }, (_, at) => ({ at, key: (at * 7919) % 101 }));
  const compare = (a, b) => a.key - b.key;
  expect(JSON.stringify(atOnce(sort(items, compare)))).toBe(
    JSON.stringify(items.toSorted(compare)),
  );
});

test('the pieces of JSON add up to what JSON.stringify gives', () => {
  const long = fc.array(fc.oneof(fc.string(), fc.constant(undefined)), {
    maxLength: 700,
    size: 'max',
  });
  const value = fc.oneof(fc.jsonValue(), long, fc.date(), fc.constant(undefined));
  fc.assert(
    fc.property(
      fc.dictionary(fc.string(), fc.oneof(value, fc.array(value, { maxLength: 3 })), {
        maxKeys: 4,
      }),
      fc.nat(3),
      (data, depth) => {
        expect(atOnce(jsonPieces(data, depth)).join('')).toBe(JSON.stringify(data));
      },
    ),
    { seed: 20, numRuns: 60 },
  );
});
