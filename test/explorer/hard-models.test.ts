import { join } from 'node:path';
import { emptyDefinition, type ModelDefinition } from '../../src/model/definition';
import { definitionOf, JOINS_PARAMETERS, JOINS_POLICIES, joinsText } from '../support/models';
import { describeInBrowser } from './support/describe-in-browser';
import {
  heading,
  overflowOf,
  parametersOf,
  seriousFindings,
  settled,
  showing,
  sqlOf,
} from './support/inspect-page';
import { openExplorer } from './support/open-explorer';

const MARKUP = '<img src=x onerror=alert(1)><script>alert(2)</script>';
const PROJECT = 'Сеть/100% & <b>Co</b>?#';
const MEASURE = `../Выручка 50%2F + "x" ${MARKUP}`;
const FACT = 'a]b/%E0%A4%A';

function awkward(version: string, description: string): ModelDefinition {
  const table = { connection: MARKUP, description };
  return definitionOf(
    JSON.stringify({
      format: 1,
      project: { name: PROJECT, description },
      version: { name: version },
      connections: [{ name: MARKUP, type: 'postgresql' }],
      dimension_groups: [
        {
          ...table,
          name: '..',
          table: 'g',
          primary_key: MARKUP,
          dimensions: [{ name: 'constructor', column: 'c', type: 'text' }],
        },
      ],
      fact_tables: [
        {
          ...table,
          name: `T ${MARKUP}`,
          table: 't',
          facts: [{ name: FACT, column: MARKUP, type: 'numeric' }],
          measures: [
            {
              name: MEASURE,
              description,
              formula: `SUM({[constructor] != '${MARKUP} [constructor]'} [${FACT.replace(']', ']]')}])`,
              tags: [MARKUP],
              attributes: { [MARKUP]: 'javascript:alert(3)', long: 'x'.repeat(400) },
              format: { type: 'number', prefix: MARKUP },
            },
          ],
          relationships: [{ dimension_group: '..', foreign_key: 'g_id' }],
          verification_filters: [{ name: 'a.b', condition: `[${MARKUP}] = 1` }],
        },
      ],
      dimensions: [{ name: 'Unbound', type: 'text' }],
      data_marts: [
        {
          name: `M ${MARKUP}`,
          type: 'with_grouping',
          fact_tables: [`T ${MARKUP}`],
          measures: [MEASURE],
          view: { type: 'table', schema: 's/1', name: 'v%' },
        },
        {
          name: 'Not ready',
          type: 'with_grouping',
          fact_tables: [`T ${MARKUP}`],
          dimensions: ['Unbound'],
          measures: [MEASURE],
        },
      ],
    }),
  );
}

/** 20,000 measures in 40 tables, which all join one calendar. */
function large(): ModelDefinition {
  const model = emptyDefinition('Large', '1');
  model.dimensionGroups.push({ name: 'Calendar', table: 'calendar', primaryKey: ['day'] });
  for (let index = 0; index < 40; index++) {
    const table = `Table ${String(index).padStart(2, '0')}`;
    const place = { tableKind: 'factTable', table } as const;
    model.factTables.push({ name: table, table: `t${index}` });
    model.relationships.push({
      sourceKind: 'factTable',
      source: table,
      target: 'Calendar',
      foreignKey: ['day'],
    });
    model.facts.push({
      name: `Fact ${index}`,
      dataType: 'numeric',
      bindings: [{ ...place, column: 'amount' }],
    });
    for (let row = index * 500 + 1; row <= (index + 1) * 500; row++) {
      const name = `Measure ${String(row).padStart(5, '0')}`;
      model.measures.push({
        name,
        bindings: [{ ...place, formula: `SUM([Fact ${index}]) * ${index < 3 ? '[Factor]' : row}` }],
      });
    }
  }
  model.parameters = [{ name: 'Factor', type: 'numeric', default: ['1'] }];
  model.dataMarts.push({
    name: 'Far away',
    type: 'with_grouping',
    factTables: ['Table 02'],
    measures: [{ name: 'Measure 01500' }],
  });
  return model;
}

describeInBrowser('the explorer on hard models', () => {
  const { visit } = openExplorer(() => [
    awkward('1/a', 'Plain'),
    awkward('2 %', MARKUP),
    large(),
    join(__dirname, '../../examples/bakery'),
    emptyDefinition('Empty', '1'),
    definitionOf(joinsText() + JOINS_PARAMETERS + JOINS_POLICIES),
  ]);
  const within = (view: string, parameters = {}) =>
    `/${view}?${new URLSearchParams({ project: PROJECT, ...parameters })}`;

  test('shows markup as text in every view', async () => {
    const page = await visit(within(''));
    const showsText = async () => {
      await showing(page.locator('main'), MARKUP);
      await settled(page);
      expect(await page.locator('body :is(img, script, b, [href^="javascript"])').count()).toBe(0);
      expect(await overflowOf(page)).toBe(0);
    };
    await showsText();
    for (const name of ['Data model', 'Version diff', 'Health', 'Data marts', 'Measures']) {
      await page.getByRole('navigation', { name: 'Views' }).getByRole('link', { name }).click();
      await heading(page, name);
      await showsText();
    }
    await page.keyboard.press('Control+k');
    await page.keyboard.type('выручка');
    await page.keyboard.press('Enter');
    await heading(page, MEASURE);
    await showsText();
    expect(await page.locator('.formula a').allTextContents()).toEqual([
      '[constructor]',
      '[a]]b/%E0%A4%A]',
    ]);
    await page.getByRole('link', { name: 'Use in a query' }).click();
    await showing(sqlOf(page), MARKUP);
    await showsText();
  });

  test('gives every object an address that survives a reload, whatever its name', async () => {
    const page = await visit(within('measure', { name: MEASURE }), {
      viewport: { width: 360, height: 740 },
    });
    await page.locator('.lineage-node').first().waitFor();
    expect([...parametersOf(page).values()].sort()).toEqual([MEASURE, '2 %', PROJECT]);
    const nodes = await page
      .locator('.lineage-node')
      .evaluateAll((links: any[]) => links.map(({ href, title }) => [href, title]));
    const kinds = new Map(nodes.map(([href, title]) => [title.split(': ')[0], [href, title]]));
    expect(kinds.size).toBe(9);
    for (const [kind, [href, title]] of kinds) {
      await page.goto(href);
      await heading(page, title.slice(kind.length + 2));
      await page.locator('.lineage-node[aria-current]').waitFor();
      expect([kind, await overflowOf(page)]).toEqual([kind, 0]);
    }
  });

  test('shows a SQL model, and draws the lineage of its column', async () => {
    const page = await visit(within('', { project: 'Bakery' }));
    const main = page.locator('main');
    await page.getByRole('link', { name: 'stg_payments' }).click();
    await showing(page.getByRole('region', { name: 'SQL' }), /amount_cents \/ 100/);
    await page.getByRole('link', { name: 'stg_payments.amount' }).first().click();
    await showing(main, /amount_cents/);
    await showing(main, /paid_by_card/);
  });

  test('shows the calendar, a parameter, a policy, a view, each kind of join, and a calculation in one of the model’s grains', async () => {
    const depot = (view, parameters = {}) => within(view, { project: 'Depot', ...parameters });
    const page = await visit(depot(''));
    const main = page.locator('main');
    await showing(main, /fiscal year\s*April.*sprint 2\sweeks from 2026-01-05/);
    await page.getByRole('link', { name: 'Channels' }).click();
    await showing(main, /One value or more.*must give a value\s*Values from\s*Channel/);
    await page.goBack();
    await page.getByRole('link', { name: 'Own channel' }).click();
    await showing(
      page.getByRole('region', { name: 'Visible rows' }),
      /USER\('channel'\)\s*Orders\s*Lines/,
    );
    await page.goBack();
    await page.getByRole('link', { name: 'Shop floor' }).click();
    await showing(page.getByRole('region', { name: 'People' }), /Manager\s*as “Boss”/);
    expect(await seriousFindings(page)).toEqual([]);

    await page.goto(new URL(depot('fact-table', { name: 'Lines' }), page.url()).href);
    const joins = page.getByRole('region', { name: 'Joins' });
    await showing(
      joins,
      /Orders\s*Match required.*since … until\s*in force on\s*the measure’s date.*where\s*\[Amount\] >= \[Low\]/,
    );

    await page.goto(new URL(depot('measure', { name: 'Last year' }), page.url()).href);
    await showing(page.locator('.formula .code-function').first(), 'SHIFT');
    await page.getByRole('link', { name: 'Use in a query' }).click();
    await page.getByLabel('Grain').selectOption('sprint');
    await showing(sqlOf(page), '2026-01-05');
  });

  test('leads from health to what is broken, and says why', async () => {
    const page = await visit(within('health'));
    await page.getByRole('link', { name: 'a.b' }).click();
    await heading(page, 'a.b');
    await showing(page.getByRole('note'), MARKUP);
    await page.goBack();
    await page.getByRole('link', { name: 'Marts without SQL' }).click();
    await page.getByRole('link', { name: 'Not ready' }).click();
    await showing(page.getByRole('note'), /No SQL can be written.*Unbound/);
    expect(await seriousFindings(page)).toEqual([]);
  });

  test('says what is missing from an empty version or a wrong address', async () => {
    const page = await visit(within(''));
    await page.getByRole('combobox', { name: 'Project' }).selectOption('Empty');
    await page.getByText('This is the first version').waitFor();
    for (const [path, words] of [
      ['/facts?project=Empty&sort=nonsense&status=nonsense', 'None in this version'],
      ['/model?project=Empty', 'No tables yet'],
      ['/diff?project=Empty', 'This project has one version'],
      ['/query?project=Empty&filter=[1&filter=null', 'Start with a measure'],
      ['/measures?project=Nope', 'This project or version is not here'],
      ['/nowhere', 'There is no such page'],
    ]) {
      await page.goto(path);
      await page.getByText(words).waitFor();
    }
  });

  test('keeps few of 20,000 rows in the page, and reaches any by scroll or key', async () => {
    const page = await visit('/measures?project=Large');
    const table = page.getByRole('table');
    const row = (number: string) => table.getByRole('link', { name: `Measure ${number}` });
    await page.getByText('20,000 rows').waitFor();
    await table.evaluate((box: any) => box.scrollTo(0, box.scrollHeight / 2));
    await row('10003').waitFor();
    expect(await table.getByRole('row').count()).toBeLessThan(40);

    await table.press('End');
    await row('20000').and(page.locator(':focus')).waitFor();
    await page.keyboard.press('ArrowUp');
    await page.keyboard.press('Enter');
    await heading(page, 'Measure 19999');
    await page.goBack();
    await row('19999').waitFor();

    await page.getByRole('searchbox').fill('measure 1234');
    await page.getByText('10 rows').waitFor();
    await row('12349').waitFor();
  });

  test('draws a part of a large model or impact, and says how much is left out', async () => {
    const page = await visit('/model?project=Large');
    await page.locator('.table-node').first().waitFor();
    expect(await page.locator('.table-node strong').allTextContents()).toEqual([
      'Table 00',
      'Calendar',
    ]);
    await page.getByRole('button', { name: 'Around Calendar' }).click();
    await page.getByText('20 of the 40 joins to this group are drawn').waitFor();

    await page.goto('/fact?project=Large&name=Fact+3');
    await page.getByRole('button', { name: '500 measures' }).click();
    expect(await page.locator('.lineage-node').count()).toBeLessThan(6);
    await page.getByRole('button', { name: 'Show more' }).click();
    await page.getByText('200 of 500').waitFor();

    await page.goto('/parameter?project=Large&name=Factor');
    await showing(page.getByRole('note'), 'This drawing is cut: of 1,501 objects');
    await page.getByRole('button', { name: '1,500 measures' }).waitFor();
    await page.getByTitle('Data mart: Far away').waitFor();
    expect(await page.locator('.graph-edge').count()).toBe(2);
  });
});
