import { Meter } from '../../../src/graphql/limits/meter';
import { SLICE_MS } from '../../../src/slices/turns';

test('work that has waited for longer work still takes turns', async () => {
  const meter = new Meter();
  const events: string[] = [];
  function* long() {
    const end = performance.now() + 2 * SLICE_MS;
    while (performance.now() < end) yield;
  }
  function* fillingASlice(name: string) {
    yield;
    meter.turns.addTime(SLICE_MS);
    events.push(name);
    setImmediate(() => events.push('others'));
  }
  const works = [long(), fillingASlice('first'), fillingASlice('second')];
  await Promise.all(works.map((steps) => meter.workInSlices(0, steps)));
  expect(events.slice(0, 3)).toEqual(['first', 'others', 'second']);
});

test('a task that throws in a later turn fails alone', async () => {
  const meter = new Meter();
  meter.turns.addTime(SLICE_MS);
  const failing = meter.inTurn(() => JSON.parse('{'));
  const next = meter.inTurn(() => 'done');
  await expect(failing).rejects.toThrow('JSON');
  expect(await next).toBe('done');
});
