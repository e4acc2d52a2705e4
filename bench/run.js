// `npm run bench [-- PART...]`. The method is in docs/performance.md.
const { install } = require('./harness/install');
const { report } = require('./harness/report');

const PARTS = [
  'nested',
  'cached',
  'compile',
  'dbt',
  'warehouse',
  'keys',
  'lookups',
  'lifecycle',
  'memory',
  'running',
  'stalls',
];

async function main(asked) {
  const unknown = asked.find((name) => !PARTS.includes(name));
  if (unknown) throw new Error(`There is no part "${unknown}". The parts: ${PARTS.join(', ')}.`);
  install();
  const { Lab } = require('./harness/lab');
  const figures = [];
  await Lab.use(async (lab) => {
    for (const name of asked.length > 0 ? asked : PARTS) {
      console.error(`${name}…`);
      figures.push(...(await require(`./parts/${name}`)[name](lab)));
      await lab.stopServers();
    }
  });
  console.log(report(figures));
}

main(process.argv.slice(2)).catch((error) => {
  console.error(error);
  process.exitCode = 1;
});
