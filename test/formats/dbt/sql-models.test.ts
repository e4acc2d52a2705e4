import { diffReport } from '../../../src/analysis/diff/diff-report';
import { diffVersions } from '../../../src/analysis/diff/diff-versions';
import { findNode } from '../../../src/analysis/lineage/find-node';
import { tiesOf, trace } from '../../../src/analysis/lineage/trace';
import { writeModel } from '../../../src/formats/native/write-model';
import { hideParts } from '../../../src/model/policies/hide-parts';
import { checked, fileOf, folderOf, lineOf, withoutOrigins } from '../read-files';
import { atOnce } from '../../../src/slices/steps';

const PROJECT = {
  'dbt_project.yml': 'name: shop\nvars: { least: 5 }',
  'models/sources.yml': 'sources: [{ name: raw, tables: [{ name: a }, { name: b }] }]',
  'models/stg.sql': "select id, x, y from {{ source('raw', 'a') }} where live",
};

const load = (files, options?) => checked(folderOf({ ...PROJECT, ...files }), options);

/** The names of one kind of node in a trace, by how they are tied to its root. */
function tied(graph, name, direction, kind = 'column', rootKind?) {
  const { node, problem } = findNode(graph, name, rootKind);
  if (!node) throw new Error(problem);
  const tieOf = tiesOf(graph, node, direction);
  const names = {};
  for (const entry of trace(graph, node, direction, { kinds: [kind as any] }).entries)
    names[tieOf(entry.node)] = [...(names[tieOf(entry.node)] ?? []), entry.node.name].sort();
  return names as Record<string, string[]>;
}

test.each<[string, string, string[]]>([
  [
    "select {{ dbt_utils.star(ref('stg'), except=['y'], prefix='s_') }} from {{ ref('stg') }}",
    's_x',
    ['raw.a.x', 'stg.x'],
  ],
  [
    "select q from (select {{ dbt_utils.star(source('raw', 'b'), except=['y']) }} from {{ source('raw', 'b') }}) s",
    'q',
    ['raw.b.q'],
  ],
  [
    "{{ dbt_utils.union_relations([ref('stg'), source('raw', 'b')], exclude=['y']) }}",
    'x',
    ['raw.a.x', 'raw.b.x', 'stg.x'],
  ],
  [
    "select {{ dbt_utils.generate_surrogate_key(['p', 'q']) }} as k from {{ source('raw', 'b') }}",
    'k',
    ['raw.b.p', 'raw.b.q'],
  ],
  [
    "{{ dbt_utils.deduplicate(ref('stg'), partition_by='id', order_by='y desc') }}",
    'x',
    ['raw.a.x', 'stg.x'],
  ],
  [
    "with p as (select {{ dbt_utils.pivot('c', dbt_utils.get_column_values(source('raw', 'b'), 'c'), prefix='n_') }} from {{ source('raw', 'b') }}) select n_red from p",
    'n_red',
    ['raw.b.c'],
  ],
  [
    "{{ dbt_utils.unpivot(ref('stg'), exclude=['id']) }}",
    'value',
    ['raw.a.x', 'raw.a.y', 'stg.x', 'stg.y'],
  ],
  [
    `{{ dbt_utils.date_spine('day', "(select min(d) from " ~ source('raw', 'b') ~ ")", 'current_date') }}`,
    'date_day',
    ['raw.b.d'],
  ],
  [
    "select {{ dbt.dateadd('day', var('least'), 'd') }} as e from {{ source('raw', 'b') }}",
    'e',
    ['raw.b.d'],
  ],
  [
    "select {% for c in adapter.get_columns_in_relation(ref('stg')) if c.name != 'id' %}{{ c.name }} + {% endfor %}0 as s from {{ ref('stg') }}",
    's',
    ['raw.a.x', 'raw.a.y', 'stg.x', 'stg.y'],
  ],
  [
    "select {{ tools.twice('p') }} as t from {{ source('raw', 'b') }}",
    't',
    ['raw.b.p', 'raw.b.pg'],
  ],
  ["with stg as (select 1 as x) select x from {{ ref('stg') }}", 'x', ['raw.a.x', 'stg.x']],
  ['select v from legacy.t', 'v', ['legacy.t.v']],
])('%s', async (sql, column, sources) => {
  const { graph, diagnostics } = await load({
    'models/m.sql': sql,
    'dbt_packages/tools/dbt_project.yml': 'name: tools',
    'dbt_packages/tools/macros/m.sql': `{% macro broken( %}{% endmacro %}
      {% macro twice(c) %}{{ return(adapter.dispatch('twice', 'tools')(c)) }}{% endmacro %}
      {% macro default__twice(c) %}{{ c }}{% endmacro %}{% macro postgres__twice(c) %}{{ c }} * pg{% endmacro %}`,
  });
  expect(diagnostics).toEqual([]);
  expect(tied(graph, `m.${column}`, 'upstream').value).toEqual(sources);
});

test('sources, seeds, snapshots, versions, settings and descriptions are read, and export whole', async () => {
  const { definition, graph } = await load({
    'dbt_project.yml':
      'name: shop\nmodels: { shop: { +tags: [all], marts: { +schema: marts, +materialized: table } } }',
    'seeds/rates.csv': '\uFEFFcode,"the rate"\rx,1\r',
    'snapshots/s.sql':
      "{% snapshot history %}{{ config(unique_key='id', updated_at='y', target_schema='old') }} select * from {{ ref('stg') }} {% endsnapshot %}",
    'models/off.sql': '{{ config(enabled=false) }} select 1',
    'models/docs.md': '{% docs about %} Every order. {% enddocs %}',
    'models/marts/m.yml': `models: [{ name: orders, meta: { owner: me, db: { password: x } }, description: '{{ doc("about") }}', versions: [{ v: 1 }, { v: 2 }] }]`,
    'models/marts/orders_v1.sql': 'select 1 as one',
    'models/marts/orders_v2.sql':
      "{{ config(materialized='incremental') }} select x from {{ ref('stg') }} {% if is_incremental() %}where y > (select max(x) from {{ this }}){% endif %}",
    'models/top.sql':
      "{{ config(alias='summit') }} select * from {{ ref('orders') }}, {{ ref('absent') }}",
  });
  expect(
    Object.fromEntries(definition.sqlModels!.map((model) => [model.name, model])),
  ).toMatchObject({
    rates: { type: 'seed', allColumns: true, columns: [{ name: 'code' }, { name: 'the rate' }] },
    history: { type: 'snapshot', schema: 'old', dependsOn: ['stg'] },
    orders_v1: {
      schema: 'marts',
      materialized: 'table',
      tags: ['all'],
      description: 'Every order.',
      attributes: { owner: 'me' },
    },
    top: { table: 'summit', dependsOn: ['orders_v2', 'absent'], file: 'models/top.sql' },
    absent: { type: 'source' },
  });
  expect(graph.sqlModels.get('off')).toBeUndefined();
  expect(tied(graph, 'raw.a.y', 'downstream')).toMatchObject({
    value: expect.arrayContaining(['history.dbt_valid_from']),
    indirect: expect.arrayContaining(['top.x']),
  });
  const again = await checked(fileOf(writeModel(definition)));
  expect(withoutOrigins(again.definition.sqlModels)).toEqual(withoutOrigins(definition.sqlModels));
});

const CUBE = `cubes:
  - name: sales
    sql: select amount * 2 as doubled, other from analytics.top where kept
    measures: [{ name: total, type: sum, sql: doubled }, { name: rest, type: sum, sql: other }]`;
const TOP = "select x as amount, y as other, true as kept from {{ ref('mid') }}";
const MID = "select * from {{ ref('stg') }}";

test.each([
  ["{{ fivetran_utils.fill(ref('stg')) }}", /mid.sql:1: .*there is no macro "fivetran_utils.fill"/],
  [
    "{% if run_query('select 1') %}{% endif %} select x, y from {{ ref('stg') }}",
    /only the warehouse/,
  ],
  ["{{ absent() }} {% for m in ['stg'] %}{{ ref(m) }}{% endfor %}", /no macro "absent"/],
  ["select x, from from {{ ref('stg') }} (", /Its SQL cannot be followed/],
  ["{{ ref('stg') }} {% macro f() %}{{ f() }}{% endmacro %}{{ f() }}", /nests too deeply/],
  [
    "{{ ref('stg') }} {% for i in range(99999) %}{% for j in range(99999) %}{% endfor %}{% endfor %}",
    /MAX_SCRIPT_SECONDS/,
  ],
  ["{{ ref('stg') }} {{ ([['a' * 999999]] * 999999) | sort | length }}", /MAX_SCRIPT_SECONDS/],
])('impact passes as possible through %s', async (mid, warning) => {
  const { graph, diagnostics } = await load(
    { 'models/mid.sql': mid, 'models/top.sql': TOP, 'cubes/sales.yml': CUBE },
    { scriptLimits: { maxSeconds: 1, maxMemoryBytes: 2 ** 28 } },
  );
  expect(diagnostics.map(lineOf)).toEqual(
    expect.arrayContaining([
      expect.stringContaining('1 of 3 SQL models'),
      expect.stringMatching(warning),
    ]),
  );
  expect(tied(graph, 'raw.a.id', 'downstream', 'measure')).toEqual({
    possible: ['sales.rest', 'sales.total'],
  });
});

test('a Cube project and a dbt project are one graph, through a cube’s own query', async () => {
  const { graph, format } = await load({
    'models/mid.sql': MID,
    'models/top.sql': TOP,
    'cubes/sales.yml': CUBE,
  });
  expect(format).toMatch(/^Cube/);
  expect(tied(graph, 'raw.a.x', 'downstream', 'measure')).toEqual({
    value: ['sales.total'],
    indirect: ['sales.rest'],
  });
  expect(tied(graph, 'raw.a.id', 'downstream', 'measure')).toEqual({});
  expect(tied(graph, 'raw.a.live', 'downstream', 'measure')).toEqual({
    indirect: ['sales.rest', 'sales.total'],
  });
});

const SEMANTIC = {
  'models/mid.sql': MID,
  'models/semantic.yml': `semantic_models:
  - name: things
    model: ref('mid')
    entities: [{ name: thing, type: primary, expr: id }]
    measures: [{ name: xs, agg: sum, expr: x }, { name: ys, agg: sum, expr: y }]`,
};

test.each<[string, boolean[], string[]]>([
  ['SELECT id, -- a remark\n x, y FROM $ WHERE live', [false], []],
  ['select id, x, y, z from $ where live', [false], []],
  ['select id, x + 1 as x, y from $ where live', [true], ['xs']],
  ['select id, x from $ where live', [true], ['ys']],
  ['select id, x, y from $ where not live', [true], ['xs', 'ys']],
  ['select distinct id, x, y from $ where live', [true], ['xs', 'ys']],
  ['select {{ absent() }} from $', [true], ['xs', 'ys']],
])('a diff to %j names the measures that it reaches', async (sql, breaking, measures) => {
  const before = await load(SEMANTIC);
  const after = await load({
    ...SEMANTIC,
    'models/stg.sql': sql.replace('$', "{{ source('raw', 'a') }}"),
  });
  const { changes } = diffReport(
    diffVersions(before.graph, after.graph, () => ({ ok: true })),
    100,
  );
  expect(changes.map((change) => change.breaking)).toEqual(breaking);
  expect(
    changes[0]!.affected
      .filter(({ kind }) => kind === 'measure')
      .map(({ name }) => name)
      .sort(),
  ).toEqual(measures);
});

test('a hidden dataset hides the model that builds it, and those that name that', async () => {
  const { graph } = await load({ ...SEMANTIC, 'models/top.sql': TOP });
  const { sqlModels } = atOnce(hideParts(graph, new Set(graph.datasets) as any));
  expect(sqlModels!.map(({ name }) => name).sort()).toEqual(['raw.a', 'raw.b', 'stg']);
});

test('a manifest stands in for a template that is unchanged, and a catalogue gives columns', async () => {
  const raw = "select {{ absent() }} from {{ source('raw', 'a') }}, {{ source('raw', 'b') }}";
  const node = {
    raw_code: raw,
    compiled_code: 'select p from "db"."raw"."a", "db"."raw"."b"',
    schema: 'dev',
    alias: 'm',
  };
  const { graph, diagnostics } = await load({
    'models/m.sql': raw,
    'models/edited.sql': `${raw} where true`,
    'target/manifest.json': JSON.stringify({
      nodes: { 'model.shop.m': node, 'model.shop.edited': node },
    }),
    'target/catalog.json': JSON.stringify({
      sources: { 'source.shop.raw.b': { columns: { P: { type: 'int', index: 1 } } } },
    }),
  });
  expect(tied(graph, 'm.p', 'upstream')).toEqual({ value: ['raw.b.p'] });
  expect(diagnostics.map(lineOf)).toEqual([
    expect.stringContaining('1 of 3'),
    expect.stringContaining('"edited"'),
  ]);
});

test('one project file serves a project in each folder, and neither the environment nor other folders are read', async () => {
  const { definition } = await checked(
    folderOf({
      'dbt_project.yml': `name: all\nmodel-paths: ["{{ env_var('PART') }}/models", ".."]`,
      'one/models/m.sql': "select '{{ env_var('PATH') }}' as p",
      'two/models/m.sql': 'select 2 as p',
      'two/models/n.sql': "select * from {{ ref('m') }}",
    }),
  );
  expect(definition.sqlModels).toMatchObject([
    { name: 'm', sql: "select '_unknown_' as p" },
    { name: 'two.m' },
    { name: 'n', dependsOn: ['two.m'] },
  ]);
});

test('a source may be named by the environment, and may be the table of a model', async () => {
  const { graph, diagnostics } = await load({
    'models/own.yml': `sources: [{ name: own, schema: "{{ env_var('S') }}", tables: [{ name: stg }, { name: "{{ env_var('S') ~ '_log' }}" }] }]`,
    'models/m.sql':
      "select x from {{ source('own', 'stg') }} union all select z from {{ source('own', env_var('S') ~ '_log') }}",
  });
  expect(diagnostics).toEqual([]);
  expect(tied(graph, 'm.x', 'upstream')).toMatchObject({
    value: ['own.env_log.z', 'own.stg.x'],
    possible: expect.arrayContaining(['raw.a.x']),
  });
});

test('an Olytix project is read, and models that name each other end', async () => {
  const { graph, format } = await checked(
    folderOf({
      'olytix-core_project.yml': 'name: shop',
      'sources/raw.yml': 'sources: [{ name: raw, schema: public, tables: [{ name: a }] }]',
      'models/m.sql':
        "select x from {{ source('raw', 'a') }} union all select x from {{ ref('n') }}",
      'models/n.sql': "select x from {{ ref('m') }}",
    }),
  );
  expect([format, tied(graph, 'n.x', 'upstream').value]).toEqual(['Olytix', ['m.x', 'raw.a.x']]);
});
