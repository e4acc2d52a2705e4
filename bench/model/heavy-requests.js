const assert = require('node:assert/strict');

// Each is `[what it is, the fields of a version to ask for, a check of the version's answer, variables]`.

/** The first use of each index of a version, in an order that leaves each its own work to do. */
function firstUses(model) {
  const [table] = model.fact_tables;
  const measures = model.fact_tables.length * table.measures.length;
  const [revenue] = table.measures;
  const dimension = model.dimension_groups[0].dimensions[0].name;
  const names = model.fact_tables
    .slice(0, 5)
    .flatMap((one) => one.measures.map(({ name }) => name));
  const longQuestion = names.join(' and ').slice(0, 2000);
  const isFound = ({ found }) => assert.ok(found.totalCount > 0);
  return [
    [
      'First load',
      'found: measures(first: 1) { totalCount nodes { dataType } }',
      ({ found }) => assert.equal(found.totalCount, measures),
    ],
    ['Search', 'found: search(text: "retail revenue", first: 5) { totalCount }', isFound],
    [
      'A search that ranks every measure',
      'found: search(text: "total mean peak relative", last: 5) { totalCount }',
      ({ found }) => assert.ok(found.totalCount >= measures),
    ],
    ['Impact', `found: impact(name: "${table.facts[0].name}") { totalCount }`, isFound],
    ['Health', 'found: health(first: 5) { totalCount }', isFound],
    [
      'A list by name',
      'found: elements(orderBy: NAME, filter: { search: "tax" }, first: 5) { totalCount }',
      isFound,
    ],
    [
      'Compatible measures',
      `found: compatibleMeasures(dimensions: [{ name: "${dimension}" }], first: 5) { totalCount }`,
      isFound,
    ],
    [
      'A draft',
      `draft(question: "${revenue.name} by ${dimension}") { query }`,
      ({ draft }) => assert.deepEqual(draft.query.measures, [revenue.name]),
    ],
    [
      'A draft for a question of 2,000 characters',
      `draft(question: "${longQuestion}") { query }`,
      ({ draft }) => assert.ok(draft.query.measures.length > 0),
    ],
    [
      'An answer of 240,000 values',
      `measures(first: 20000) { nodes { id restId name description formula type status dataType
        rowNumber hidden title } }`,
      ({ measures: { nodes } }) => assert.equal(nodes.length, 20_000),
    ],
    [
      'The SQL of 500 marts',
      'dataMarts(first: 500) { nodes { sql { sql } } }',
      ({ dataMarts }) => assert.match(dataMarts.nodes[499].sql.sql, /SELECT/),
    ],
  ];
}

/** Queries that are as hard to compile as a body of 1 MB allows. Each is `[what it is, arguments]`. */
function hardQueries(model) {
  const measures = model.fact_tables.flatMap((table) => table.measures.map(({ name }) => name));
  const [revenue] = measures;
  const group = model.dimension_groups[0].name;
  const member = model.dimension_groups[0].dimensions[0].name;
  const values = Array.from({ length: 100_000 }, (_, index) => String(index));
  const nested = (depth, wrap, innermost) =>
    depth === 0 ? innermost : wrap(nested(depth - 1, wrap, innermost));
  const calculation = nested(10, (inner) => `TOTAL(${inner}) + ${inner}`, `[${revenue}]`);
  const doubling = Array.from(
    { length: 30 },
    (_, at) =>
      `MEASURE t[m${at + 1}] = [m${at}] + CALCULATE([m${at}], '${group}'[${member}] = "${at}")`,
  );
  return [
    ['A query of 20,000 measures', { json: { measures } }],
    ['A query of 2,000 measures', { json: { measures: measures.slice(0, 2000) } }],
    [
      '100,000 filter values',
      { json: { measures: [revenue], filters: [{ member, operator: 'equals', values }] } },
    ],
    ['A name of 750 KB', { json: { measures: ['x'.repeat(750_000)] } }],
    [
      'Calculations that double ten times',
      { json: { measures: [{ name: 'm', formula: calculation }], dimensions: [member] } },
    ],
    [
      'DAX measures that double thirty times',
      {
        dax: `DEFINE MEASURE t[m0] = [${revenue}] ${doubling.join(' ')} EVALUATE SUMMARIZECOLUMNS("m", [m30])`,
      },
    ],
  ];
}

module.exports = { firstUses, hardQueries };
