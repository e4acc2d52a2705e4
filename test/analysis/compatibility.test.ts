import { join } from 'node:path';
import { compatibleDimensions, compatibleMeasures } from '../../src/analysis/compatibility';
import { compileQuery } from '../../src/sql/compile-query';
import { checked } from '../formats/read-files';
import { asking, names } from '../graphql/ask';
import { graphOf, joinsText, retailGraph } from '../support/models';

const APART = `
  connections: [{ name: A, type: postgresql }, { name: B, type: postgresql }]
  dimension_groups:
    - { name: Near, connection: A, table: n, primary_key: id, dimensions: [{ name: City, column: c }] }
    - { name: Far, connection: B, table: f, primary_key: id, dimensions: [{ name: Brand, column: b }] }
    - { name: Planned, connection: A, primary_key: id, dimensions: [{ name: Plan, column: p }] }
  fact_tables:
    - name: Sales
      connection: A
      table: s
      dimensions: [{ name: Label, formula: 'UPPER([Brand])' }, { name: Unmapped }, { name: Inner, column: i, private: true }]
      measures: [{ name: Sold, formula: COUNT(*) }, { name: Helper, formula: COUNT(*), private: true }, { name: Rows, formula: COUNT(*) }]
      relationships:
        - { dimension_group: Near, foreign_key: a }
        - { dimension_group: Near, foreign_key: b, role: Pickup }
        - { dimension_group: Far, foreign_key: c }
        - { dimension_group: Planned, foreign_key: d }
    - name: Stock
      connection: B
      table: t
      measures: [{ name: Held, formula: COUNT(*) }, { name: Rows, formula: COUNT(*) }]
      relationships: [{ dimension_group: Far, foreign_key: c }]
  dimensions: [{ name: Loud, formula: 'UPPER([City])' }]
  measures: [{ name: Cover, formula: '[Held] / [Sold]' }]`;

test('a measure is offered beside those of its own connection only, and over time only with a date', () => {
  const graph = graphOf(APART);
  const offered = (needs) => compatibleMeasures(graph, [], needs).map(({ name }) => name);
  expect(offered({})).toEqual(['Sold', 'Held']);
  expect(offered({ beside: [graph.measures.get('Held')] })).toEqual(['Held']);
  expect(offered({ isDated: true })).toEqual([]);
});

test.each([
  ['the retail model', async () => retailGraph()],
  ['the demo', async () => (await checked(join(__dirname, '../../examples/demo/2026.2'))).graph],
  ['every kind of join', async () => graphOf(joinsText())],
  [
    'a Cube model, whose joins start from a root',
    async () => (await checked(join(__dirname, '../explorer/models/cube'))).graph,
  ],
  ['two connections', async () => graphOf(APART)],
])('all that is offered compiles, and all that compiles is offered: %s', async (_, load) => {
  const graph = await load();
  const roles = [undefined, ...new Set(graph.relationships.flatMap(({ role }) => role ?? []))];
  const choices = graph.dimensions.all.flatMap((dimension) =>
    roles.map((role) => ({ dimension, role })),
  );
  const memberOf = ({ dimension, role }: any) => [role, dimension.name].filter(Boolean).join('.');
  const offered = new Map(choices.map((choice) => [choice, compatibleMeasures(graph, [choice])]));

  // A shift needs a range, whatever it is grouped by.
  const range = [{ dimension: 'metric_time', dateRange: ['2026-01-01', '2026-01-31'] }];
  const compiles = (measure, choice) =>
    [[], range].some(
      (timeDimensions) =>
        compileQuery(graph, {
          measures: [measure.name],
          dimensions: [memberOf(choice)],
          timeDimensions,
        }).ok,
    );
  for (const measure of graph.measures.all.filter(
    (_one, at, all) => all.length < 20 || at % 6 === 0,
  )) {
    const compiling = choices.filter((choice) => compiles(measure, choice)).map(memberOf);
    expect({
      measure: measure.name,
      dimensions: compatibleDimensions(graph, [measure]).map(memberOf).sort(),
      offeredWith: choices
        .filter((choice) => offered.get(choice)!.includes(measure))
        .map(memberOf)
        .sort(),
    }).toEqual({ measure: measure.name, dimensions: compiling.sort(), offeredWith: compiling });
  }
});

test('compatibleMeasures takes a member as compatibleDimensions gives it', async () => {
  const { compatibleMeasures: found } = await asking([graphOf(APART)]).version(
    'compatibleMeasures(dimensions: [{ name: "pickup.City" }]) { nodes { name } }',
  );
  expect(names(found.nodes)).toEqual(['Sold']);
});
