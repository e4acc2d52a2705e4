import type { Command } from 'commander';
import type { ImportOptions } from '../../actions/import-model';
import { addReadOptions } from '../../options/read-options';

export function register(program: Command): void {
  addReadOptions(program.command('import'))
    .summary('check a model and store it')
    .description(
      'Check a model and store it as one version of a project, in one transaction. A model file replaces the version; ' +
        'a workbook or CSV file updates its elements by name. With any error, nothing changes.',
    )
    .argument(
      '<path>',
      'a file or folder: our model file, Cube, Olytix, dbt, Transform, Odibi, Semaphor or OSI; or a list of measures, dimensions and facts in .xlsx or CSV',
    )
    .option('--company <name>', 'the company that owns the project (default: "default")')
    .option('--dry-run', 'list what would change, and change nothing')
    .option('--json', 'print the result as JSON')
    .addHelpText('after', EXAMPLES)
    .action(async (path: string, options: ImportOptions) => {
      const { importModel } = await import('../../actions/import-model.js');
      await importModel(path, options);
    });
}

const EXAMPLES = `
Examples:
  measuregraph import model.yaml
  measuregraph import models/ --version draft --dry-run
  measuregraph import cubes/ --project Sales --dialect clickhouse
  measuregraph import measures.xlsx --project Retail --version 2026.1

A running server serves the new version within a second.`;
