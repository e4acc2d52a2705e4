import { Option, type Command } from 'commander';
import type { PublishOptions } from '../../actions/publish-model';
import { addReadOptions } from '../../options/read-options';

export function register(program: Command): void {
  addReadOptions(program.command('publish'))
    .summary('import a model through a running server')
    .description(
      'Reads and checks a model here, and has a server store it in the company of the key in MEASUREGRAPH_API_KEY. ' +
        'It needs the publish grant, and no access to the database. With any error, nothing changes.',
    )
    .argument('<path>', 'a model file or folder, in any format')
    .requiredOption('--to <url>', "the server's address")
    .addOption(
      new Option('--fail-on <grade>', 'publish nothing if there is such a change').choices([
        'breaking',
      ]),
    )
    .option('--dry-run', 'list what would change, and change nothing')
    .option('--json', 'print the result as JSON')
    .addHelpText('after', EXAMPLES)
    .action(async (path: string, options: PublishOptions) => {
      const { publishModel } = await import('../../actions/publish-model.js');
      await publishModel(path, options);
    });
}

const EXAMPLES = `
Examples:
  measuregraph user grant ci@example.com publish     once, by an operator
  export MEASUREGRAPH_API_KEY=...
  measuregraph publish model/ --to https://metadata.example.com --fail-on breaking
  measuregraph publish cubes/ --to https://metadata.example.com --version draft --dry-run`;
