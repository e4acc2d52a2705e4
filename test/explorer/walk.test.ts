import { Workbook } from 'exceljs';
import { createKey, revokeKey } from '../../src/access/keys/keys';
import { call } from '../support/call';
import { eventually } from '../support/eventually';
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
import { DEMO, openExplorer } from './support/open-explorer';

describeInBrowser('the explorer on the demo', () => {
  const { visit, gateway, takeFaults } = openExplorer(() => DEMO);

  test('goes from a search to an element, along its lineage, to the SQL of a mart', async () => {
    const page = await visit('/');
    await heading(page, 'Larkspur Cycles');
    expect(page.url()).toBe(`${gateway().url}/?project=Larkspur+Cycles&version=2026.2`);
    await page.getByRole('link', { name: '44 measures' }).waitFor();
    expect(await seriousFindings(page)).toEqual([]);

    await page.keyboard.press('/');
    await page.keyboard.type('gros margin');
    await showing(page.getByRole('option', { selected: true }), 'Gross margin');
    expect(await seriousFindings(page)).toEqual([]);
    await page.keyboard.press('Enter');
    await heading(page, 'Gross margin');
    await showing(page.getByRole('region', { name: 'Display format' }), '45.2%');
    await showing(page.getByRole('region', { name: 'Details' }), 'analytics.retail.order_lines');

    await page.getByRole('link', { name: '[Revenue]' }).click();
    await heading(page, 'Revenue');
    const graph = page.getByRole('group', { name: 'Graph of lineage and impact' });
    const left = async (title: string) =>
      (await graph.getByTitle(title, { exact: true }).boundingBox())!.x;
    expect(await left('Column: order_lines.list_amount')).toBeLessThan(
      await left('Fact: Net amount'),
    );
    expect(await left('Fact: Net amount')).toBeLessThan(await left('Measure: Revenue'));
    expect(await left('Measure: Revenue')).toBeLessThan(
      await left('Data mart: Monthly sales by region'),
    );
    expect(await seriousFindings(page)).toEqual([]);

    await graph.getByTitle('Data mart: Monthly sales by region').click();
    await showing(sqlOf(page), 'FROM "retail"."order_lines"');
    await page.getByRole('combobox', { name: 'SQL dialect' }).selectOption({ label: 'SQL Server' });
    await page.reload();
    await showing(sqlOf(page), 'FROM [retail].[order_lines]');
    await page.getByRole('button', { name: 'Copy' }).click();
    await page.getByRole('button', { name: 'Copied' }).waitFor();
    const query = `{ project(name: "Larkspur Cycles") { version {
      dataMart(name: "Monthly sales by region") { sql(dialect: SQLSERVER) { sql } } } } }`;
    const { json } = await call(`${gateway().url}/graphql`, {
      key: gateway().key,
      body: { query },
    });
    const { sql } = json.data.project.version.dataMart.sql;
    expect(await page.evaluate('navigator.clipboard.readText()')).toBe(sql);
    expect(await sqlOf(page).textContent()).toBe(sql);
    expect(await seriousFindings(page)).toEqual([]);
  });

  test('builds a query from compatible members only, and keeps it in the address', async () => {
    const page = await visit('/query');
    const pick = async (label: string, text: string) => {
      await page.getByRole('combobox', { name: label }).fill(text);
      await page.keyboard.press('Enter');
      await page.getByRole('button', { name: `Remove: ${text}` }).waitFor();
    };
    const offered = async (label: string) => {
      await page.getByRole('combobox', { name: label }).click();
      await page.getByRole('listbox', { name: label }).waitFor();
      const names = await page.getByRole('listbox').locator('li > :nth-child(2)').allTextContents();
      await page.keyboard.press('Escape');
      return names;
    };
    await pick('Add a measure', 'Revenue');
    expect(await offered('Add a dimension')).toEqual(
      expect.arrayContaining(['Channel', 'Pickup.Store']),
    );
    await pick('Add a measure', 'Closing stock');
    const shared = await offered('Add a dimension');
    expect(shared).toContain('Region');
    expect(shared).not.toContain('Channel');

    await pick('Add a dimension', 'Region');
    await pick('Add a filter', 'Country');
    await page.getByText('Not applied until it has a value.').waitFor();
    await page.getByLabel('Value: Country').fill("Côte d'Ivoire & 50%");
    await page.getByLabel('Grain').selectOption('month');
    await page.getByLabel('Row limit').fill('25');
    await showing(sqlOf(page), 'LIMIT 25');
    const sql = await sqlOf(page).textContent();
    expect(sql).toContain("'Côte d''Ivoire & 50%'");
    expect(sql).toContain("DATE_TRUNC('month'");

    expect(await page.getByRole('region', { name: 'Result' }).count()).toBe(0);

    const other = await visit(page.url());
    expect(await sqlOf(other).textContent()).toBe(sql);
    await other.getByRole('combobox', { name: 'Add a dimension' }).click();
    expect(await seriousFindings(other)).toEqual([]);
  });

  test('offers a measure with the grain that it needs, and says why another cannot be added', async () => {
    const page = await visit('/query?measure=Revenue');
    const picker = page.getByRole('combobox', { name: 'Add a measure' });
    await picker.fill('Revenue growth');
    await page.keyboard.press('Enter');
    await showing(sqlOf(page), 'AS "Revenue growth"');
    expect(parametersOf(page).get('grain')).toBe('month');

    await page.goto('/query?measure=Revenue&dimension=Nothing');
    await picker.fill('Refunds');
    await showing(page.getByRole('status'), /“Refunds” cannot be added.*"Nothing"/);
  });

  test('grades the changes between versions, with what they affect', async () => {
    const page = await visit('/diff');
    const changes = page.locator('.change');
    const formula = changes.filter({ has: page.getByRole('heading', { name: 'Net amount' }) });
    await showing(formula, 'Breaking');
    expect(await formula.locator('ins mark').first().textContent()).toBe(' - [Refund amount]');
    await formula.getByRole('link', { name: 'Revenue', exact: true }).waitFor();
    await formula.getByRole('button', { name: /and \d+ more/ }).click();
    await formula.getByRole('link', { name: 'Monthly sales by region' }).waitFor();
    expect(await seriousFindings(page)).toEqual([]);

    await page.getByRole('radio', { name: 'Breaking' }).check();
    await page.reload();
    await formula.waitFor();
    expect(await changes.locator('h2').allTextContents()).toEqual([
      'Net amount',
      'Average basket → Average order value',
      'Order line count',
    ]);

    // What was removed opens in the version that has it, and is missed in the one that has not.
    await page.getByRole('link', { name: 'Order line count' }).click();
    await heading(page, 'Order line count');
    expect(parametersOf(page).get('version')).toBe('2026.1');
    await page.getByRole('combobox', { name: 'Version' }).selectOption('2026.2');
    await page.getByText('“Order line count” is not in version 2026.2').waitFor();
  });

  test('filters and sorts a list, and downloads its workbook', async () => {
    const page = await visit('/measures');
    await page.getByLabel('Fact table').selectOption('Inventory');
    await page.getByRole('button', { name: 'Name' }).click();
    await page.getByRole('button', { name: 'Name' }).click();
    await page.reload();
    await page.getByRole('link', { name: 'Closing stock' }).waitFor();
    await settled(page);
    const names = await page.getByRole('table').getByRole('link').allTextContents();
    expect(names).not.toContain('Revenue');
    expect(names).toEqual(names.toSorted().reverse());
    expect(await seriousFindings(page)).toEqual([]);

    await page.getByRole('searchbox').fill('no such thing');
    await page.getByRole('link', { name: 'Clear the filters' }).click();
    await page.getByText('44 rows').waitFor();

    const downloaded = page.waitForEvent('download');
    await page.getByRole('button', { name: 'Download workbook' }).click();
    const workbook = await new Workbook().xlsx.readFile(await (await downloaded).path());
    expect(workbook.worksheets.map(({ name }) => name)).toEqual(['Measures']);
    expect(workbook.worksheets[0].rowCount).toBe(45);
  });

  test('draws the model, and shows health, the audit log and the REST reference', async () => {
    const page = await visit('/model');
    const open = (name: string) =>
      page.getByRole('navigation', { name: 'Views' }).getByRole('link', { name }).click();
    await showing(page.locator('.table-node'), 'pickup_store_id');
    expect(await page.locator('.table-node').count()).toBe(10);
    expect(await seriousFindings(page)).toEqual([]);
    await page.getByRole('button', { name: 'Around Purchases' }).click();
    await page.locator('.table-node[aria-current="true"]').waitFor();
    expect(await page.locator('.table-node strong').allTextContents()).toEqual([
      'Purchases',
      'Suppliers',
    ]);

    await open('Health');
    await showing(page.getByRole('region', { name: 'Unused' }), 'Revenue with VAT');
    expect(await seriousFindings(page)).toEqual([]);

    await call(`${gateway().url}/rmd-api/v1/projects`, { key: gateway().key });
    await call(`${gateway().url}/rmd-api/v1/projects/999/versions`, { key: gateway().key });
    await open('Audit log');
    await page.getByRole('searchbox').fill('member@');
    await page
      .getByRole('cell', { name: 'admin@example.com' })
      .first()
      .waitFor({ state: 'detached' });
    await showing(page.getByRole('row'), /Answered 200.*member@example.com.*RmdApi v1/);
    await showing(page.getByRole('row'), /Failed 404 PROJECT.NOT_FOUND.*projects\/999/);
    expect(await seriousFindings(page)).toEqual([]);

    const { key } = await createKey(gateway().store, 'gone@example.com');
    await revokeKey(gateway().store, 'gone@example.com');
    const { headers } = await call(`${gateway().url}/rmd-api/v1/projects`, { key });
    await page.getByRole('searchbox').fill(headers['x-request-id']);
    await showing(
      page.locator('tbody'),
      /^[^@]*Refused 401 API_KEY.INVALID_KEYgone@example.com[^@]*$/,
    );
    await page.route('**/graphql', (route) => route.abort());
    await page.getByRole('button', { name: 'Refresh' }).click();
    await showing(page.getByRole('alert'), 'The server did not answer');
    await page.unroute('**/graphql');
    takeFaults();

    await open('REST reference');
    await page.getByRole('link', { name: "A version's measures", exact: false }).first().click();
    const curl = page.getByRole('group', { name: 'curl' });
    await showing(curl, '/measures');
    const [, url] = /'(.*)'/.exec((await curl.textContent())!)!;
    expect((await call(url, { key: gateway().key })).json.measures[0].measure_name).toBe('Revenue');
    await page
      .getByRole('navigation', { name: 'Endpoints' })
      .getByRole('link', { name: /^POST/ })
      .first()
      .click();
    await showing(curl, /data-marts\/\d+\/generate-sql/);
    expect(await seriousFindings(page)).toEqual([]);
  });

  test('runs the examples in GraphiQL, the one view that may write styles', async () => {
    const page = await visit('/');
    const policyAfter = async (link: string) => {
      const loaded = page.waitForResponse((response) => response.request().isNavigationRequest());
      await page.getByRole('link', { name: link }).click();
      return (await loaded).headers()['content-security-policy'];
    };
    expect(await policyAfter('GraphiQL')).toContain("script-src 'self';");
    await page.getByLabel('Example').selectOption('sql');
    await showing(page.locator('.view-lines'), 'SqlOfAMart');
    await showing(page.locator('.view-lines'), '2026.2');
    await page.locator('.view-lines', { hasText: 'SqlOfAMart' }).click();
    await page.keyboard.press('Control+Enter');
    await showing(page.locator('.view-lines'), /"dialect":\s"POSTGRESQL"/);
    expect(await seriousFindings(page)).toEqual([]);
    const wide = page.viewportSize()!;
    await page.setViewportSize({ width: 360, height: 740 });
    await page.waitForFunction('document.documentElement.scrollWidth <= 360');
    await page.setViewportSize(wide);
    const tabs = page.locator('.graphiql-tab');
    await page.locator('.graphiql-tab-add').click();
    await eventually(async () =>
      expect(await page.evaluate(`sessionStorage['measuregraph.graphiql']`)).toContain('untitled'),
    );
    expect(await policyAfter('Overview')).not.toContain('unsafe');
    await policyAfter('GraphiQL');
    await showing(tabs, 'SqlOfAMart');
    await showing(tabs, 'untitled');
  });

  test('asks for a key, opens the shared view, and forgets the key on signing out', async () => {
    const page = await visit('/fact?name=Net+amount', { key: null });
    expect(await seriousFindings(page)).toEqual([]);
    await page.getByLabel('API key').fill('wrong');
    await page.keyboard.press('Enter');
    await showing(page.getByRole('alert'), 'This key is not valid');
    expect(takeFaults()).toEqual([expect.stringContaining('401')]);

    await page.getByLabel('API key').fill(` ${gateway().key} `);
    await page.keyboard.press('Enter');
    await heading(page, 'Net amount');
    expect(await page.getByRole('link', { name: 'Audit log' }).count()).toBe(0);
    const refused = page.waitForResponse((response) => response.status() === 401);
    await page.goto('/audit/#key=dead');
    await refused;
    await page.reload();
    await page.getByText('The audit log is for admins').waitFor();
    expect(new URL(page.url()).pathname).toBe('/audit');
    takeFaults();

    await page.getByRole('button', { name: 'Sign out' }).click();
    await page.getByLabel('API key').waitFor();
    expect(await page.evaluate('localStorage.length + sessionStorage.length')).toBe(0);
  });

  test('says so when the server does not answer, and recovers', async () => {
    const page = await visit('/');
    await settled(page);
    await page.route('**/graphql', (route) => route.abort());
    await page.getByRole('link', { name: 'Facts', exact: true }).click();
    await showing(page.getByRole('alert'), 'The server did not answer');
    await page.unroute('**/graphql');
    await page.getByRole('button', { name: 'Try again' }).click();
    await page.getByRole('link', { name: 'Net amount' }).waitFor();
    expect(new Set(takeFaults())).toEqual(new Set(['Failed to load resource: net::ERR_FAILED']));
  });

  test('fits a phone, in Russian, and remembers the language and theme chosen', async () => {
    const page = await visit('/', { locale: 'ru-RU', viewport: { width: 360, height: 740 } });
    await page.getByRole('link', { name: '44 показателя' }).waitFor();
    for (const name of [
      'Показатели',
      'Модель данных',
      'Сравнение версий',
      'Состояние',
      'Журнал аудита',
      'Справочник REST',
      'Конструктор запросов',
      'Витрины данных',
    ]) {
      await page.getByRole('button', { name: 'Меню' }).click();
      await page.getByRole('dialog').getByRole('link', { name, exact: true }).click();
      await heading(page, name);
      await settled(page);
      expect([name, await overflowOf(page)]).toEqual([name, 0]);
      if (name === 'Сравнение версий') await page.getByText('formula в ').first().waitFor();
      if (name === 'Справочник REST')
        await page.getByText('Номер страницы, начиная с 1.').waitFor();
    }
    await page.getByRole('link', { name: 'Country scorecard' }).click();
    await sqlOf(page).waitFor();
    expect(await seriousFindings(page)).toEqual([]);
    expect(await overflowOf(page)).toBe(0);

    await page.getByRole('button', { name: 'Включить светлую тему' }).click();
    await page.getByRole('radio', { name: 'EN' }).check();
    await page.reload();
    await page.locator('html[lang="en"][data-scheme="light"]').waitFor();
    await page.getByRole('heading', { name: 'Lineage and impact' }).waitFor();
  });
});
