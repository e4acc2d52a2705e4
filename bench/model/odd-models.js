// Models whose shape is hard, where the generated ones are only large.
const times = (count, make) => Array.from({ length: count }, (_, at) => make(at));

const modelOf = (project, parts) => ({
  format: 1,
  project,
  version: '1',
  connections: [{ name: 'Warehouse', type: 'postgresql' }],
  ...parts,
});

const tableOf = (name, parts) => ({
  name,
  connection: 'Warehouse',
  table: name.toLowerCase(),
  ...parts,
});

const sales = (name, parts) =>
  tableOf(name, {
    facts: [{ name: `${name} amount`, column: 'amount', type: 'numeric' }],
    dimensions: [{ name: 'Code', column: 'code', type: 'text' }],
    measures: [{ name: `${name} revenue`, formula: `SUM([${name} amount])` }],
    ...parts,
  });

/** Each is `[what it is, the model, a query of it]`. Each has a table `T0` and a dimension `Code`. */
function oddModels() {
  const joinTo = (at) => (at < 5000 ? [{ dimension_group: `G${at}`, foreign_key: 'next_id' }] : []);
  const doubled = (at) => (at === 0 ? `'${'x'.repeat(60_000)}'` : `[D${at - 1}]`);
  return [
    [
      'One name in 10,000 tables',
      modelOf('tables', { fact_tables: times(10_000, (at) => sales(`T${at}`)) }),
      { measures: ['T0 revenue', 'T9999 revenue'], dimensions: ['Code'] },
    ],
    [
      'A chain of 5,000 joins',
      modelOf('chain', {
        fact_tables: [sales('T0', { relationships: joinTo(0) })],
        dimension_groups: times(5000, (at) =>
          tableOf(`G${at}`, {
            primary_key: 'id',
            dimensions: [{ name: `D${at}`, column: 'label', type: 'text' }],
            relationships: joinTo(at + 1),
          }),
        ),
      }),
      { measures: ['T0 revenue'], dimensions: ['D4999'] },
    ],
    [
      'A 60 KB literal doubled 14 times',
      modelOf('concat', {
        fact_tables: [
          sales('T0', {
            dimensions: [
              { name: 'Code', column: 'code', type: 'text' },
              ...times(15, (at) => ({
                name: `D${at}`,
                formula: `CONCAT(${at === 0 ? '[Code]' : doubled(at)}, ${doubled(at)})`,
              })),
            ],
          }),
        ],
      }),
      { measures: ['T0 revenue'], dimensions: ['D14'] },
    ],
  ];
}

module.exports = { oddModels };
