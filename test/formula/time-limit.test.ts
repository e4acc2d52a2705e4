import { isTimeShort, tick, untimed, withinTime } from '../../src/formula/time-limit';

const work = (steps: number) => () => {
  for (let step = 0; step < steps; step++) tick();
  return 'done';
};
const late = () => 'late';

test('only long work is stopped, and only inside the limit', () => {
  expect(withinTime(0, work(1000), late)).toBe('done');
  expect(withinTime(0, work(1e6), late)).toBe('late');
  expect(withinTime(600_000, work(1e6), late)).toBe('done');
  expect(work(1e6)()).toBe('done');
  expect(isTimeShort()).toBe(false);
});

test('untimed work is not stopped, and the limit holds again after it', () => {
  const results: string[] = [];
  const both = () => {
    results.push(untimed(work(1e6)));
    return work(Infinity)();
  };
  expect(withinTime(0, both, late)).toBe('late');
  expect(results).toEqual(['done']);
});

test('other errors pass through', () =>
  expect(() => withinTime(0, () => JSON.parse('{'), late)).toThrow(SyntaxError));
