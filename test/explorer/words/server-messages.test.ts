import { join } from 'node:path';
import { checkHealth } from '../../../src/analysis/health/check-health';
import { change, RU_SENTENCES, server as toRussian } from '../../../src/explorer/words/server/ru';
import { RU_CHANGES } from '../../../src/explorer/words/server/ru-changes';
import { RU_PHRASES } from '../../../src/explorer/words/server/ru-phrases';
import type { VersionGraph } from '../../../src/model/graph';
import { compileMart } from '../../../src/sql/compile-mart';
import { compileQuery } from '../../../src/sql/compile-query';
import { readSuites } from '../../suites/read-suites';
import { compileCase, loadSuiteModel } from '../../suites/run-case';
import { checked } from '../../formats/read-files';
import { graphOf, joinsText } from '../../support/models';
import { LEFT_OUT } from './left-out';
import { serverMessages } from './server-messages';

describe('the catalogue', () => {
  const messages = serverMessages();

  test('has every message of the server: add a new one to src/explorer/words/server/ru, or to left-out.ts', () => {
    const missing = [...messages].filter(
      ([text]) => !(text in RU_SENTENCES || text in RU_CHANGES || LEFT_OUT.has(text)),
    );
    expect(Object.fromEntries(missing)).toEqual({});
  });

  test('has none that the server has lost', () => {
    expect(Object.keys(RU_SENTENCES).filter((text) => !messages.has(text))).toEqual([]);
  });

  test('gives each translation the holes of its English', () => {
    const wrong = Object.entries({ ...RU_PHRASES, ...RU_SENTENCES, ...RU_CHANGES }).filter(
      ([english, own]) => {
        const used = new Set([...own.matchAll(/[{<](\d)/g)].map(([, number]) => number));
        const holes = english.split('{}').slice(1);
        return [...used].sort().join() !== holes.map((_, index) => index + 1).join();
      },
    );
    expect(wrong).toEqual([]);
  });

  test('reads each sentence by its own entry, whatever others resemble it', () => {
    const wrong = Object.entries(RU_SENTENCES).flatMap(([english, own]) => {
      let count = 0;
      const message = english.replaceAll('{}', () =>
        own.includes(`<${++count}`) ? '[x]' : `Name${count}`,
      );
      const [nominative] = own.split('|');
      const expected = nominative.replace(/\{(\d)\}/g, 'Name$1').replace(/<\d[^>]*>/g, '[x]');
      return toRussian(message).toLowerCase() === expected.toLowerCase() ? [] : [english];
    });
    expect(wrong).toEqual([]);
  });
});

test.each([
  [
    'Dimension "Day" cannot be reached from fact table "Sales". It is bound in dimension group "A", fact table "B" and others. No relationship leads there from "Sales".',
    'От таблицы фактов «Sales» нет пути до измерения «Day». Где есть привязка: группа измерений «A», таблица фактов «B» и другие. От «Sales» туда не ведёт ни одна связь.',
  ],
  [
    'There is no measure or dimension "x". Did you mean "a, b", "Profit and loss" or "measure"?',
    'Нет показателя или измерения «x». Может быть, «a, b», «Profit and loss» или «measure»?',
  ],
  [
    'Measure "It has no description.", character 3 of its formula: SUM needs a number, but this is text.',
    'Показатель «It has no description.», символ 3 формулы: SUM требует числа, а здесь текст.',
  ],
  [
    'Measure "Qty. of 5" disks. {2} <1> $& | x" has no SQL. Write to Anna. It has no owner.',
    'Показатель «Qty. of 5" disks. {2} <1> $& | x» не имеет SQL. Write to Anna. It has no owner.',
  ],
  [
    'The statement failed: relation "loans" does not exist',
    'Запрос завершился ошибкой: relation "loans" does not exist',
  ],
  ['Note: a date', 'Note: a date'],
  ['', ''],
])("leaves names and people's own text as they are in: %s", (english, russian) => {
  expect(toRussian(english)).toBe(russian);
});

test.each([
  ['measure Cost of sales', 'показатель Cost of sales'],
  ['formula in Sales in transit', 'formula в Sales in transit'],
  ['type of column fact table', 'type у столбца fact table'],
  ['description', 'description'],
])('says "%s" of a diff as "%s"', (english, russian) => {
  expect(change(english)).toBe(russian);
});

describe('no English is left in', () => {
  /** The messages that keep an English word outside their names. */
  const untranslated = (messages: string[]) =>
    [...new Set(messages.map(toRussian))].filter((text) =>
      /\b(the|is|are|has|of|an?|and|it|its|no|not|cannot|needs?|with)\b/i.test(
        text.replace(/«.*?»|\[.*?\]|: .*[(=].*/g, ''),
      ),
    );
  const errorsOf = (result: ReturnType<typeof compileQuery>) =>
    result.ok ? [] : result.errors.map(({ message }) => message);
  const findingsOf = (graph: VersionGraph) =>
    checkHealth(graph, (mart) => errorsOf(compileMart(graph, mart))).map(({ message }) => message);

  test("the suites' refusals and findings", async () => {
    const messages: string[] = [];
    for (const suite of [...readSuites('shop')!, ...readSuites('reports')!]) {
      const graph = (await loadSuiteModel(suite, 'postgresql')) as VersionGraph;
      const refused = suite.cases.filter(({ refusal, dax }) => refusal !== undefined && !dax);
      messages.push(...refused.flatMap((one) => errorsOf(compileCase(graph, one, 'postgresql'))));
      messages.push(...findingsOf(graph));
    }
    expect(new Set(messages).size).toBeGreaterThan(10);
    expect(untranslated(messages)).toEqual([]);
  });

  test.each(['cube', 'metricflow'])('the findings of an imported %s model', async (name) => {
    const messages = findingsOf((await checked(join(__dirname, '../models', name))).graph);
    expect(messages).not.toEqual([]);
    expect(untranslated(messages)).toEqual([]);
  });

  test('the refusals of wrong queries and formulas', () => {
    const graph = graphOf(joinsText());
    const formulas = ['', '1 +', '(1', "'a", '[Revenu]', 'SUMM(1)', 'ROUND()', 'SUM([Revenue])'];
    formulas.push("[Revenue] + 'a'", '[Channel]', '1 == 1', 'ROUND(1,5, 2)', 'SHIFT([Revenue], 1)');
    const queries = [
      {},
      { measures: ['Revenu'] },
      { measures: ['Channel'] },
      { measure: ['Revenue'] },
      { measures: 5 },
      { measures: ['Revenue'], limit: -1 },
      { measures: ['Revenue'], compare: 'previous year' },
      { measures: ['Revenue'], timezone: 'Mars' },
      { measures: ['Revenue'], order: [['Channel', 'asc']] },
      ...[
        { member: 'Channel', operator: 'equal', values: ['a'] },
        { member: 'Channel', operator: 'equals', values: [] },
        { member: 'Revenue', operator: 'gt', values: ['many'] },
        { member: 'Revenue', operator: 'contains', values: ['1'] },
      ].map((filter) => ({ measures: ['Revenue'], filters: [filter] })),
      ...formulas.map((formula) => ({ measures: [{ name: 'Own', formula }] })),
    ];
    const messages = queries.map((query) => errorsOf(compileQuery(graph, query)));
    expect(queries.filter((_, index) => messages[index].length === 0)).toEqual([]);
    expect(untranslated(messages.flat())).toEqual([]);
  });
});
