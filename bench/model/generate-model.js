const { AREAS, EVENTS, ENTITIES, ATTRIBUTES, AMOUNTS } = require('./words');

/**
 * A model file's content. At scale 1 it has 100 fact tables, 2,000 measures, 500 facts, 50 groups,
 * 500 dimensions and 100 data marts. A larger one has the same shape around each table.
 */
function generateModel(project, scale) {
  const groups = Array.from({ length: 50 * scale }, (_, index) => group(index));
  const tables = Array.from({ length: 100 * scale }, (_, index) => factTable(index, groups));
  return {
    format: 1,
    project: { name: project },
    version: { name: '1', global: true },
    connections: [connection(groups, tables)],
    dimension_groups: groups,
    fact_tables: tables,
    data_marts: tables.map((table) => dataMart(table, groups)),
  };
}

function group(index) {
  const name = nameOf(index, ENTITIES);
  return {
    name,
    connection: 'Warehouse',
    table: `dim_${snake(name)}`,
    primary_key: 'id',
    dimensions: ATTRIBUTES.map((column) => ({
      name: `${name} ${column}`,
      description: `The ${column} of each ${name.toLowerCase()}`,
      column,
      type: 'text',
    })),
  };
}

function factTable(index, groups) {
  const name = nameOf(index, EVENTS);
  const joined = [0, 7, 19].map((step) => groups[(index + step) % groups.length]);
  return {
    name,
    description: `One row for each of the ${name.toLowerCase()}`,
    connection: 'Warehouse',
    table: `fact_${snake(name)}`,
    facts: AMOUNTS.map((column) => ({ name: `${name} line ${column}`, column, type: 'numeric' })),
    measures: AMOUNTS.flatMap((amount, place) =>
      measures(name, amount, AMOUNTS[(place + 1) % AMOUNTS.length]),
    ),
    relationships: joined.map((to) => ({
      dimension_group: to.name,
      foreign_key: `${snake(to.name)}_id`,
    })),
  };
}

function measures(table, amount, other) {
  const fact = `[${table} line ${amount}]`;
  const measure = (kind, formula, meaning) => ({
    name: `${table} ${kind} ${amount}`,
    description: `${meaning} of ${table.toLowerCase()} in the period`,
    formula,
  });
  return [
    measure('total', `SUM(${fact})`, `Summed ${amount}`),
    measure('mean', `AVG(${fact})`, `Average ${amount} for a line`),
    measure('peak', `MAX(${fact})`, `Highest ${amount} on a line`),
    measure(
      'relative',
      `[${table} total ${amount}] / [${table} total ${other}]`,
      `Ratio of ${amount} to ${other}`,
    ),
  ];
}

function dataMart({ name, measures, relationships }, groups) {
  const { dimensions } = groups.find((one) => one.name === relationships[0].dimension_group);
  return {
    name: `${name} summary`,
    type: 'with_grouping',
    fact_tables: [name],
    dimensions: dimensions.slice(2, 5).map((one) => one.name),
    measures: measures.slice(0, 6).map((one) => one.name),
  };
}

function connection(groups, tables) {
  const typed = (names, type) => Object.fromEntries(names.map((name) => [name, type]));
  return {
    name: 'Warehouse',
    type: 'postgresql',
    host: 'warehouse.example.com',
    port: 5432,
    database: 'analytics',
    schema: 'warehouse',
    tables: [
      ...groups.map(({ table }) => ({
        name: table,
        columns: { id: 'integer', ...typed(ATTRIBUTES, 'text') },
      })),
      ...tables.map(({ table, relationships }) => {
        const keys = relationships.map((one) => one.foreign_key);
        return {
          name: table,
          columns: { ...typed(keys, 'integer'), ...typed(AMOUNTS, 'numeric') },
        };
      }),
    ],
  };
}

function nameOf(index, nouns) {
  const area = Math.floor(index / nouns.length);
  const round = Math.floor(area / AREAS.length);
  const words = [AREAS[area % AREAS.length], nouns[index % nouns.length]];
  return (round === 0 ? words : [AREAS[round], ...words]).join(' ');
}

function snake(name) {
  return name.toLowerCase().replaceAll(' ', '_');
}

module.exports = { generateModel };
