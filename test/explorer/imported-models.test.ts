import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Workbook } from 'exceljs';
import type { Page } from 'playwright-core';
import { changeUser } from '../../src/access/actors/users';
import { rowsOf } from '../exports/read-workbook';
import { runCli } from '../support/cli';
import { definitionOf } from '../support/models';
import { useWarehouse } from '../warehouse/support/warehouses';
import { describeInBrowser } from './support/describe-in-browser';
import {
  heading,
  overflowOf,
  seriousFindings,
  settled,
  showing,
  sqlOf,
} from './support/inspect-page';
import { openExplorer } from './support/open-explorer';

const MODELS = join(__dirname, 'models');
const PHONE = { viewport: { width: 360, height: 740 } };

const PARAMETERS = `
format: 1
project: { name: Fines }
version: { name: '1' }
connections: [{ name: Library, type: postgresql }]
parameters:
  - { name: Rate, title: Exchange rate, type: numeric }
  - { name: Genres, type: text, multiple: true, options_from: Genre, default: [Crime] }
  - { name: Period, type: date_range, default: [2025-01-01, 2025-12-31] }
fact_tables:
  - name: Loans
    connection: Library
    table: loans
    primary_date: Day
    dimensions:
      - { name: Genre, column: genre, type: text }
      - { name: Day, column: lent_on, type: datetime }
    facts: [{ name: Fine, column: fine, type: numeric }]
    measures:
      - name: Fines
        formula: 'SUM({[Genre] IN ([Genres]) AND [Day] IN ([Period])} [Fine]) * [Rate]'
        format: { type: currency, currency: EUR }
      - { name: Overdue, formula: 'COUNT({[Fine] > 0} *)', lower_is_better: true }
      - { name: Lent, formula: COUNT(*) }
`;

describeInBrowser('the explorer on imported models, with a warehouse', () => {
  const warehouse = useWarehouse('postgresql');
  const { visit, gateway } = openExplorer(
    () => [join(MODELS, 'cube'), join(MODELS, 'metricflow'), definitionOf(PARAMETERS)],
    () => ({ MEASUREGRAPH_WAREHOUSE_URL: warehouse.url }),
  );
  beforeAll(async () => {
    await warehouse.write(
      ...readFileSync(join(MODELS, 'warehouse.sql'), 'utf8').trim().split(';').filter(Boolean),
    );
    await changeUser(gateway().store, 'admin@example.com', { grants: { add: ['run'] } });
  });

  const pick = async (page: Page, label: string, text: string, picked = text) => {
    await page.getByRole('combobox', { name: label }).fill(text);
    await page.keyboard.press('Enter');
    await page.getByRole('button', { name: `Remove: ${picked}` }).waitFor();
  };
  /** Waits for a result whose cells, run together, are these. */
  const showsRows = (page: Page, ...rows: string[][]) =>
    page
      .locator('.result[aria-busy="false"] tbody')
      .filter({ hasText: new RegExp(`^${rows.flat().join('').replace(/[.+]/g, '\\$&')}$`) })
      .waitFor();
  const download = async (page: Page, name: string) => {
    const downloaded = page.waitForEvent('download');
    await page.getByRole('button', { name }).click();
    return (await downloaded).path();
  };

  test('answers a question of a Cube model with bars, a table and a file, and keeps it in the link', async () => {
    const page = await visit('/query?project=cube');
    await pick(page, 'Add a measure', 'checkouts', 'loans.count');
    await pick(page, 'Add a measure', 'loans.fines');
    await pick(page, 'Add a dimension', 'shelf', 'loans.genre');
    await showsRows(page, ['Crime, true', '3', '1,234.5'], ['=1+1', '2', '2'], ['Crime', '1', '0']);
    await page.getByRole('img', { name: 'Bar chart: loans.fines' }).waitFor();
    expect(await seriousFindings(page)).toEqual([]);

    await page.getByRole('combobox', { name: 'Add a filter' }).fill('loans.genre');
    await page.keyboard.press('Enter');
    await page.getByLabel('Condition: loans.genre').selectOption('IN_LIST');
    const value = page.getByLabel('Value: loans.genre');
    await value.focus();
    await page.locator('datalist option[value="Crime, true"]').waitFor({ state: 'attached' });
    for (const text of ['Crime, true', '=1+1']) {
      await value.fill(text);
      await value.press('Enter');
    }
    await page.getByRole('columnheader').getByRole('button', { name: 'loans.fines' }).click();

    const other = await visit(page.url(), PHONE);
    await showsRows(other, ['=1+1', '2', '2'], ['Crime, true', '3', '1,234.5']);
    expect(readFileSync(await download(other, 'Download CSV'), 'utf8')).toBe(
      `\ufeff"loans.genre","loans.count","loans.fines"\r\n"'=1+1",2,2\r\n"Crime, true",3,1234.5\r\n`,
    );
    await other.getByText('cube · Version main').waitFor();
    expect(await overflowOf(other)).toBe(0);

    await page.getByRole('button', { name: 'Remove: loans.genre' }).first().click();
    await page.getByLabel('Grain').selectOption('month');
    await showsRows(
      page,
      ['Apr 2025', '1', '2'],
      ['Feb 2025', '2', '234'],
      ['Jan 2025', '2', '1,000.5'],
    );
    await page.getByRole('img', { name: 'Line chart: loans.count' }).waitFor();

    // Branches have no date, so their count cannot go by month.
    await page.getByRole('button', { name: 'Remove: loans.genre' }).click();
    await page.getByRole('combobox', { name: 'Add a measure' }).click();
    await showing(page.getByRole('listbox'), 'loans.late_count');
    await page.getByRole('option', { name: 'branches.count' }).waitFor({ state: 'detached' });
    await page.goto('/query?project=cube&measure=branches.count');
    await page.getByText('Choose a date, since not every measure has one').waitFor();
    expect(await page.getByLabel('Grain').getByRole('option').allTextContents()).toEqual([
      'No grain',
    ]);
    await page.getByLabel('Date', { exact: true }).selectOption('loans.lent_on');
    await page.getByLabel('Grain').selectOption('year');
    await showsRows(page, ['2025', '2']);
  });

  test('sets a MetricFlow metric against its earlier period, and shows only SQL without the grant', async () => {
    const link =
      '/query?project=metricflow&measure=visits&period=custom&since=2025-02-01&until=2025-02-28';
    const page = await visit(link, PHONE);
    await page.getByLabel('Compare with').selectOption('previous period');
    await showing(page.getByRole('figure'), /Visits3\+50%, better against 2/);
    expect(await seriousFindings(page)).toEqual([]);

    const member = await visit(page.url(), { key: gateway().key });
    await showing(sqlOf(member), 'previous period');
    expect(await member.getByRole('region', { name: 'Result' }).count()).toBe(0);
  });

  test('asks for the parameters that a measure reads', async () => {
    const page = await visit('/query?project=Fines&measure=Fines');
    await page.getByText('It needs a value.', { exact: true }).waitFor();
    await page.getByLabel('Exchange rate').fill('2');
    await showsRows(page, ['€0.00']);
    await page.getByLabel('Genres', { exact: true }).fill('Crime, true');
    await page.keyboard.press('Enter');
    await page.reload();
    await showsRows(page, ['€2,469.00']);
    await page.getByLabel('Period', { exact: true }).first().selectOption('custom');
    await page.getByLabel('Period: From').fill('2025-02-01');
    await showsRows(page, ['€468.00']);
    expect(await seriousFindings(page)).toEqual([]);

    // A value that is left over, even a wrong one, neither has an input nor spoils the query.
    await page.goto('/query?project=Fines&measure=Lent&with.Rate=many');
    await showsRows(page, ['6']);
    expect(await page.getByLabel('Exchange rate').count()).toBe(0);
    await page.goto('/query?project=Fines&measure=Lent');
    await pick(page, 'Add a measure', 'Fines');
    await page.getByLabel('Exchange rate').waitFor();
  });

  test('colours a fall by whether lower is better', async () => {
    const page = await visit(
      '/query?project=Fines&measure=Lent&measure=Overdue&period=custom&since=2025-03-01&until=2025-04-30&compare=previous+period',
    );
    await showing(page.getByRole('figure'), /Overdue1-50%, better against 2/);
    const tones = await page
      .locator('figure .movement')
      .evaluateAll((marks: any[]) => marks.map(({ dataset }) => dataset.tone));
    expect(tones).toEqual(['bad', 'good']);
    expect(await seriousFindings(page)).toEqual([]);
  });

  test('adds a total that is no bar and no row of the file, and drills into a period and a measure', async () => {
    const page = await visit('/query?project=cube&measure=loans.count&grain=quarter');
    await page.getByLabel('Add a total row').check();
    await showing(page.locator('.result[aria-busy="false"] tfoot'), /^Total6$/);
    await showsRows(page, ['Q1 2025', '4'], ['Q2 2025', '2']);
    expect(
      readFileSync(await download(page, 'Download CSV'), 'utf8')
        .trim()
        .split('\r\n'),
    ).toHaveLength(3);
    await page.getByRole('link', { name: 'Q1 2025' }).click();
    await showsRows(page, ['Jan 2025', '2'], ['Feb 2025', '2']);
    await showing(page.locator('tfoot'), /^Total4$/);
    await page.getByTitle('Drill down to branches.name').last().click();
    await showsRows(page, ['Old town', 'Feb 2025', '2']);
    expect(await seriousFindings(page)).toEqual([]);
    await page.goBack();
    await showsRows(page, ['Jan 2025', '2'], ['Feb 2025', '2']);
  });

  test('lists the measures of a Cube model whole, and shows its attributes and its rollup', async () => {
    const page = await visit('/measures?project=cube&table=branches');
    await page.getByText('2 rows').waitFor();
    await showing(page.getByRole('row'), /loans.per_branch.*loans, branches/);
    await page.getByLabel('Fact table').selectOption('loans');
    await showing(page.getByRole('row'), /raw_fines.*Hidden/);
    await showing(
      page.getByRole('row'),
      /late_count.*COUNT\(\*\)where \[loans.fine \(column\)\] > 0/,
    );
    await showing(page.getByRole('row'), /at_most.*MAX.*Rolling · −3\smonths/);
    expect(await seriousFindings(page)).toEqual([]);

    await page.getByRole('link', { name: 'loans.fines', exact: true }).click();
    await showing(
      page.getByRole('region', { name: 'Details' }),
      'stewardteamCirculationreviewedtrue',
    );
    await page.getByTitle('Data mart: loans.by_month').click();
    await showing(page.getByRole('region', { name: 'Details' }), /Rollup.*Buildevery1 hour/);
    const table = page.getByRole('region', { name: 'Its table in the warehouse' });
    await showing(table, 'Not built');
    await runCli(['build', join(MODELS, 'cube')], {
      env: { MEASUREGRAPH_WAREHOUSE_URL: warehouse.url },
    });
    await page.reload();
    await showing(table, /Built.*Last built: .*Next build due: /);
    await page.goto('/dimension?project=cube&name=loans.genre');
    await page
      .getByRole('region', { name: 'Definition' })
      .getByRole('link', { name: 'loans.genre' })
      .click();
    await page.waitForURL(/\/column\?/);

    await page.goto('/?project=cube');
    const workbook = await new Workbook().xlsx.readFile(await download(page, 'Download workbook'));
    const { Measures: measures, 'Data Marts': marts } = rowsOf(workbook);
    expect(measures.find((row) => row.measure_name === 'loans.late_count')).toMatchObject({
      'definition.filter': '[loans.fine (column)] > 0',
    });
    expect(marts).toMatchObject([{ data_mart: 'loans.by_month', build: '{every: 1 hour}' }]);
  });

  test("says the server's messages in Russian, with the names in them as they are", async () => {
    const page = await visit('/measures?project=metricflow', { locale: 'ru-RU' });
    const reason = /[а-я] «visit__device»/;
    await showing(page.getByRole('row'), reason);
    await page.getByRole('link', { name: 'kiosk_minutes', exact: true }).click();
    await showing(page.getByRole('note'), reason);
    await page.goto('/health?project=metricflow');
    await showing(page.locator('.line-note'), reason);

    await page.goto('/query?project=cube&measure=loans.cont');
    await showing(page.getByRole('main'), 'Может быть, «loans.count»');
    expect(await seriousFindings(page)).toEqual([]);
    await page.getByRole('radio', { name: 'EN' }).check();
    await showing(page.getByRole('main'), 'Did you mean "loans.count"');
  });

  test('marks what has no SQL in a MetricFlow model, follows it in lineage, and draws each table once', async () => {
    const page = await visit('/measures?project=metricflow');
    await showing(page.getByRole('row'), /kiosk_minutes.*No SQL/);
    await showing(page.getByRole('row'), /visit_growth \(earlier\).*Offset: .*1 month.*Hidden/);
    await showing(
      page.getByRole('row'),
      /^visit_growth\[visits\] - \[earlier\]\[earlier\] = \[visits\], Offset: back 1 month/,
    );
    await page.getByRole('link', { name: 'conversions', exact: true }).click();
    await showing(
      page.getByRole('region', { name: 'Formula' }),
      /= \[signup\w+\]Attribution: to visit\w+.*within 7 days/,
    );
    await page.goto('/measure?project=metricflow&name=visit_growth');
    await page.getByRole('link', { name: 'Use in a query' }).click();
    await showing(page.getByRole('row'), /^Feb 20251$/);
    await page.goto('/dimension?project=metricflow&name=reader__convention');
    await page.locator('.lineage-node').first().waitFor();
    expect(
      await page
        .locator('main')
        .getByRole('link', { name: /^readers(?!\.)/ })
        .count(),
    ).toBe(3);
    await page.goto('/measures?project=metricflow');
    await page.getByRole('link', { name: 'minutes', exact: true }).click();
    await page.getByTitle('Measure: kiosk_minutes').click();
    await showing(page.getByRole('note'), 'visit__device');
    await showing(page.getByRole('region', { name: 'Details' }), 'type_paramsmeasureminutes');
    expect(await seriousFindings(page)).toEqual([]);

    await page.keyboard.press('/');
    await page.keyboard.type('convertion');
    await page.keyboard.press('Enter');
    await heading(page, 'conversions');

    await page.getByRole('link', { name: 'Data model' }).click();
    await page.locator('.table-node').first().waitFor();
    expect((await page.locator('.table-node strong').allTextContents()).sort()).toEqual([
      'readers',
      'signups',
      'visits',
    ]);

    await showing(page.getByRole('status'), /^3\sfact tables$/);
    await page.getByRole('combobox', { name: 'Go to a table' }).fill('readers');
    expect(await page.getByRole('listbox').getByRole('option').allTextContents()).toEqual([
      'readers',
    ]);
    await page.keyboard.press('Escape');
    await page.getByRole('button', { name: 'Around readers' }).click();
    await page.locator('.table-node[aria-current="true"]').waitFor();
    expect(await page.locator('.table-node').count()).toBe(3);

    await page.setViewportSize(PHONE.viewport);
    for (const view of ['measures?', 'measure?name=kiosk_minutes&']) {
      await page.goto(`/${view}project=metricflow`);
      await settled(page);
      expect([view, await overflowOf(page)]).toEqual([view, 0]);
    }
  });
});
