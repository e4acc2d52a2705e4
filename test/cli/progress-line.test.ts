import { ProgressLine } from '../../src/cli/output/progress-line';
import { readModel } from '../../src/formats/read-model';
import { folderOf } from '../formats/read-files';

/** What a line writes when it is told of one more step at each of these milliseconds. */
function shown(times: number[], isTTY = true): string[] {
  const now = jest.spyOn(performance, 'now').mockReturnValue(0);
  const written: string[] = [];
  const line = new ProgressLine({ isTTY, write: (text) => written.push(String(text)) > 0 });
  for (const [done, time] of times.entries()) {
    now.mockReturnValue(time);
    line.count('Reading', done, times.length);
  }
  line.clear();
  now.mockRestore();
  return written;
}

test('slow work is counted ten times a second on one line, which is wiped at the end', () =>
  expect(shown([10, 310, 350, 420])).toEqual([
    '\r\x1b[KReading: 1 of 4',
    '\r\x1b[KReading: 3 of 4',
    '\r\x1b[K',
  ]));

test('quick work writes nothing, and neither does any work in a pipe', () => {
  expect(shown([10, 290])).toEqual([]);
  expect(shown([500, 1000], false)).toEqual([]);
});

test('a dbt project counts its models as they are read and rendered', async () => {
  const steps: string[] = [];
  await readModel(
    folderOf({
      'dbt_project.yml': 'name: p',
      'models/a.sql': 'select 1',
      'models/b.sql': 'select 2',
    }),
    { onProgress: (work, done, total) => steps.push(`${work}: ${done} of ${total}`) },
  );
  expect(steps).toEqual([
    'Reading SQL models: 0 of 2',
    'Reading SQL models: 1 of 2',
    'Rendering SQL models: 1 of 2',
    'Rendering SQL models: 2 of 2',
  ]);
});
