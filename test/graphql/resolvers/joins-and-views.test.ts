import { graphOf, joinsText } from '../../support/models';
import { asking, names } from '../ask';

const { ask, version } = asking([graphOf(joinsText())]);

test('a relationship says how it joins', async () => {
  const { relationships } = await version(`relationships { nodes {
    type required condition valid { at { name } from to } target { __typename name } references { name }
  } }`);
  const plain = {
    type: 'MANY_TO_ONE',
    required: false,
    condition: null,
    valid: null,
    references: [],
  };
  const group = (name) => ({ target: { __typename: 'DimensionGroup', name } });
  const valid = { from: 'since', to: 'until' };
  expect(relationships.nodes).toEqual([
    { ...plain, ...group('Tags'), type: 'ONE_TO_MANY' },
    {
      ...plain,
      ...group('Managers'),
      valid: { ...valid, at: { name: 'Placed' } },
      references: [{ name: 'Placed' }],
    },
    { ...plain, target: { __typename: 'FactTable', name: 'Orders' }, required: true },
    { ...plain, ...group('Prices'), valid: { ...valid, at: null } },
    {
      ...plain,
      ...group('Bands'),
      condition: '[Amount] >= [Low] AND [Amount] < [High]',
      references: [{ name: 'Amount' }, { name: 'Low' }, { name: 'High' }],
    },
  ]);
});

test('a fact table that is joined to is served as a dimension group too', async () => {
  const answer = await version(`
    dimensionGroups { nodes { name } }
    factTable(name: "Orders") { id restId primaryKey { columns } incomingRelationships { name } }
    group: dimensionGroup(restId: 6) { id name kind isFactTable factTables { name } bindings { element { name } } }
    lookup(name: "orders", kind: DIMENSION_GROUP) { node { id } }
    dimension(name: "Channel") { dimensionGroups { id } }
    relationships(filter: { dimensionGroupRestId: 6 }) { nodes { dimensionGroup { id } } }
    connection(name: "W") { dimensionGroups { name } }`);
  const { group, factTable } = answer;
  const groups = ['Tags', 'Managers', 'Prices', 'Bands', 'Days', 'Orders'];
  expect(names(answer.dimensionGroups.nodes)).toEqual(groups);
  expect(names(answer.connection.dimensionGroups).sort()).toEqual(groups.sort());
  expect(factTable).toMatchObject({
    restId: 1,
    primaryKey: { columns: ['id'] },
    incomingRelationships: [{ name: 'Lines → Orders' }],
  });
  expect(group).toMatchObject({
    name: 'Orders',
    kind: 'DIMENSION_GROUP',
    isFactTable: true,
    factTables: [{ name: 'Lines' }],
    bindings: [{ element: { name: 'Placed' } }, { element: { name: 'Channel' } }],
  });
  const { id } = group;
  expect([
    answer.lookup.node,
    ...answer.dimension.dimensionGroups,
    answer.relationships.nodes[0].dimensionGroup,
  ]).toEqual([{ id }, { id }, { id }]);
  const { data } = await ask(
    `{ group: node(id: "${id}") { __typename } table: node(id: "${factTable.id}") { __typename } }`,
  );
  expect(data).toEqual({
    group: { __typename: 'DimensionGroup' },
    table: { __typename: 'FactTable' },
  });
});

test('the calendar and a date have their grains', async () => {
  const grains = 'grains { name origin every { count unit } value { name } }';
  const { calendar, dimension } = await version(
    `calendar { fiscalYearStart ${grains} } dimension(name: "Placed") { ${grains} }`,
  );
  expect(calendar).toEqual({
    fiscalYearStart: 4,
    grains: [
      { name: 'sprint', origin: '2026-01-05', every: [{ count: 2, unit: 'WEEK' }], value: null },
      { name: 'season', origin: null, every: [], value: { name: 'Season start' } },
    ],
  });
  expect(dimension.grains[0].every).toEqual([
    { count: 2, unit: 'WEEK' },
    { count: 1, unit: 'DAY' },
  ]);
});

test('a query can use a view’s members and the model’s grains, and fill gaps', async () => {
  const sql = (more) => `sql(query: {
    measures: ["Shop floor.Revenue"], dimensions: ["Shop floor.Boss"]
    timeDimensions: [{ dimension: "Shipped", grainName: "sprint" }] ${more}
  }) { sql errors { message } columns { name grainName granularity element { name } } }`;
  const { plain, filled } = await version(`plain: ${sql('')} filled: ${sql('fillGaps: true')}`);
  expect([plain.errors, filled.errors]).toEqual([[], []]);
  expect(
    plain.columns.map(({ name, element, grainName }) => [name, element.name, grainName]),
  ).toEqual([
    ['Shop floor.Boss', 'Manager', null],
    ['Shipped.sprint', 'Shipped', 'sprint'],
    ['Shop floor.Revenue', 'Revenue', null],
  ]);
  expect(filled.sql).not.toBe(plain.sql);
});

test('every property is served as a model file spells it', async () => {
  const answer = await version('definition relationship(restId: 2) { definition }');
  expect(answer.definition.calendar.grains[0]).toEqual({
    name: 'sprint',
    every: '2 weeks',
    origin: '2026-01-05',
  });
  expect(answer.relationship.definition).toEqual({
    id: 2,
    foreign_key: 'store_id',
    primary_key: 'store_id',
    valid: { at: 'Placed', from: 'since', to: 'until' },
  });
});

test('a view has members and folders, and is searched and traced', async () => {
  const answer = await version(`
    views { totalCount }
    view(name: "shop floor") {
      description root { name } members { name title element { name } } folders { name members { name } }
    }
    measure(name: "Revenue") { views { name } }
    search(text: "what stores look at", first: 1) { nodes { kind name } }
    boss: search(text: "boss", first: 1) { nodes { name } }
    impact(name: "managers.until", kinds: [VIEW]) { nodes { name } }`);
  expect(answer).toEqual({
    views: { totalCount: 1 },
    view: {
      description: 'What the stores look at',
      root: { name: 'Lines' },
      members: [
        { name: 'Revenue', title: null, element: { name: 'Revenue' } },
        { name: 'Item', title: null, element: { name: 'Item' } },
        { name: 'Boss', title: 'Store manager', element: { name: 'Manager' } },
      ],
      folders: [{ name: 'People', members: [{ name: 'Boss' }] }],
    },
    measure: { views: [{ name: 'Shop floor' }] },
    search: { nodes: [{ kind: 'VIEW', name: 'Shop floor' }] },
    boss: { nodes: [{ name: 'Manager' }] },
    impact: { nodes: [{ name: 'Shop floor' }] },
  });
});
