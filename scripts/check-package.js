// Installs the package outside the checkout, as a user would, and checks that it runs a query,
// compiles one as a library, and serves its demo.
// With --git it installs from this repository's URL; otherwise from `npm pack`.
const assert = require('node:assert/strict');
const { execFileSync, spawn } = require('node:child_process');
const { once } = require('node:events');
const { mkdtempSync, rmSync, writeFileSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { pathToFileURL } = require('node:url');

const root = join(__dirname, '..');
const folder = mkdtempSync(join(tmpdir(), 'measuregraph-package-'));
const command = join(folder, 'node_modules/.bin/measuregraph');

main().finally(() => rmSync(folder, { recursive: true, force: true }));

async function main() {
  writeFileSync(join(folder, 'package.json'), '{ "private": true }');
  const source = process.argv.includes('--git') ? `git+${pathToFileURL(root)}` : pack();
  npm(
    ['install', source, '--prefer-offline', '--no-audit', '--no-fund', '--loglevel=error'],
    folder,
  );

  checkQuery();

  const server = spawn(command, ['serve', '--demo'], {
    cwd: folder,
    env: {
      PATH: process.env.PATH,
      PORT: '0',
      MEASUREGRAPH_HOME: join(folder, 'home'),
      MEASUREGRAPH_LOG_LEVEL: 'warn',
    },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const exit = once(server, 'exit');
  try {
    await checkApis(await demoLink(server));
  } finally {
    server.kill('SIGTERM');
  }
  assert.deepEqual(await exit, [0, null]);
  console.log('The installed package runs a query, works as a library, and serves the demo.');
}

function checkQuery() {
  const tutorial = join(folder, 'node_modules/measuregraph/examples/tutorial');
  const env = { PATH: process.env.PATH, MEASUREGRAPH_WAREHOUSE_URL: 'duckdb::memory:?allow=.' };
  const args = ['run', 'shop.yaml', '--query', 'by-country.json', '--json'];
  assert.deepEqual(JSON.parse(execFileSync(command, args, { cwd: tutorial, env })).rows, [
    ['France', 460],
    ['Spain', 340],
  ]);
  const program = `const { loadModel, compile } = require('measuregraph');
    loadModel(process.argv[1]).then((model) => console.log(compile(model, { measures: ['Revenue'] }).sql));`;
  const sql = execFileSync(process.execPath, ['-e', program, join(tutorial, 'shop.yaml')], {
    cwd: folder,
    encoding: 'utf8',
  });
  assert.match(sql, /SUM\("orders"\."amount"\)/);
}

function pack() {
  const [{ filename }] = JSON.parse(npm(['pack', '--json', '--pack-destination', folder], root));
  return join(folder, filename);
}

function npm(args, cwd) {
  return execFileSync('npm', args, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });
}

function demoLink(server) {
  return new Promise((resolve, reject) => {
    let printed = '';
    server.stdout.on('data', (chunk) => {
      const [, url, key] = /(http:\S+)\/#key=(\S+)\s/.exec((printed += chunk)) ?? [];
      if (url) resolve({ url, key });
    });
    server.on('exit', () => reject(new Error(`The server ended after printing:\n${printed}`)));
    setTimeout(
      () => reject(new Error('The server did not start in two minutes.')),
      120_000,
    ).unref();
  });
}

async function checkApis({ url, key }) {
  const get = async (path) => {
    const response = await fetch(new URL(path, url), {
      headers: { 'X-Api-Key': key, 'Content-Type': 'application/json' },
    });
    assert.equal(response.status, 200, path);
    return response.text();
  };
  const [, script] = /<script[^>]+src="([^"]+)"/.exec(await get('/'));
  assert.ok((await get(script)).length > 1000);
  assert.equal(JSON.parse(await get('/rmd-api/v1/projects')).projects.length, 1);
  // The build bundles the writer of workbooks, and nothing else here would load it.
  const { downloadUrl } = JSON.parse(await get('/rmd-api/v1/projects?format=xlsx'));
  assert.equal((await get(downloadUrl)).slice(0, 2), 'PK');
  assert.equal(
    JSON.parse(await get('/graphql?query={projects{totalCount}}')).data.projects.totalCount,
    1,
  );
}
