import { bindModel } from '../../src/model/bind-model';
import { compileQuery } from '../../src/sql/compile-query';
import { definitionOf, retailGraph } from '../support/models';

function diagnosticsOf(formula: string) {
  const facts = [
    { name: 'A', column: 'a', type: 'numeric' },
    { name: 'B', formula },
  ];
  return bindModel(
    definitionOf(JSON.stringify({ fact_tables: [{ name: 'T', table: 't', facts }] })),
  ).diagnostics;
}

test.each([
  ['ROUND([A]*0,5)', 12, '0.5'],
  ['ROUND([A] * 1,19)', 14, '1.19'],
  ['ROUND(1 + [A] * -0,25)', 19, '0.25'],
  ['ROUND([A] * 2,05)', 14, '2.05'],
  ['ROUND([A] * 2,75)', 14, '2.75'],
  ['ABS(IF([A] > 5, [A] + 0,5))', 24, '0.5'],
])('%s is warned about', (formula, character, number) =>
  expect(diagnosticsOf(formula)).toMatchObject([
    {
      severity: 'warning',
      message: expect.stringMatching(`character ${character} .* looks like a decimal comma`),
      suggestion: expect.stringContaining(`write ${number}`),
    },
  ]),
);

test.each([
  'ROUND([A]*100,2)',
  'ROUND([A]*1.0,2)',
  'ROUND([A] * 0, 5)',
  'ROUND([A]-1,2)',
  'ROUND([A]*-1,2)',
  'IF([A]>0,1,0)',
  'IF([A] IN (0,5),100,50)',
])('%s is not', (formula) => expect(diagnosticsOf(formula)).toEqual([]));

test("a query's own measure gets the warning too", () =>
  expect(
    compileQuery(retailGraph(), { measures: [{ name: 'Half', formula: 'ROUND([Revenue]*0,5)' }] }),
  ).toMatchObject({
    warnings: [expect.stringMatching(/^Measure "Half", character 18 .* write 0\.5\./)],
  }));
