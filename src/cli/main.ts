import { readdirSync, readFileSync } from 'node:fs';
import { join, parse, type ParsedPath } from 'node:path';
import { Command, CommanderError } from 'commander';
import { applySettings } from '../server/settings';
import { printNote, printResult, reportFailure } from './output/print';

const COMMANDS = join(__dirname, 'commands');

/** The entry point of the binary. */
export function main(argv: readonly string[]): Promise<void> {
  // A reader such as `head` may stop early.
  process.stdout.on('error', (error: NodeJS.ErrnoException) =>
    process.exit(error.code === 'EPIPE' ? 0 : 1),
  );
  return runCommand(argv.slice(2));
}

/** Runs one command line. Failure is a message on stderr and a non-zero exit code, never a throw. */
export async function runCommand(args: readonly string[]): Promise<void> {
  try {
    await (await createProgram(args[0])).parseAsync(args, { from: 'user' });
  } catch (error) {
    const json = args.includes('--json');
    if (error instanceof CommanderError) reportUsage(error, json);
    else reportFailure(error, json);
  }
}

/** Commander has already printed the help, the version or what is wrong with the command line. */
function reportUsage({ exitCode, message }: CommanderError, json: boolean): void {
  if (json && exitCode !== 0)
    printResult({ json }, { ok: false, error: message.replace(/^error: /, '') }, '');
  process.exitCode = exitCode;
}

/** Each file under `commands` is one command. Only the one asked for is loaded, which keeps start-up quick. */
async function createProgram(asked: string | undefined): Promise<Command> {
  const { version, description } = JSON.parse(
    readFileSync(join(__dirname, '../../package.json'), 'utf8'),
  ) as { version: string; description: string };
  const program = new Command('measuregraph')
    .description(description)
    .version(version)
    .enablePositionalOptions()
    .exitOverride()
    .showHelpAfterError('Add --help to see how it is used.')
    .addHelpText('after', FIRST_STEPS)
    .hook('preAction', () => void applySettings(process.env, printNote));

  const files = commandFiles();
  const wanted = files.filter(({ name }) => name === asked);
  for (const { dir, name } of wanted.length > 0 ? wanted : files) {
    const { register } = (await import(`./commands/${dir}/${name}.js`)) as {
      register: (program: Command) => void;
    };
    register(program);
  }
  return program;
}

function commandFiles(): ParsedPath[] {
  return readdirSync(COMMANDS, { recursive: true, encoding: 'utf8' })
    .filter((file) => /^[^.]+\.[jt]s$/.test(file))
    .map((file) => parse(file))
    .sort((a, b) => a.name.localeCompare(b.name));
}

const FIRST_STEPS = `
First steps:
  measuregraph serve --demo                 try it on a demo model
  measuregraph scaffold -o model.yaml       draft a model from your database
  measuregraph validate model.yaml          check a model of your own
  measuregraph run model.yaml --mart NAME   get rows from it
  measuregraph import model.yaml            store it
  measuregraph key create you@example.com   make an API key
  measuregraph serve                        serve it

The store is the PostgreSQL database that holds imported models, users and keys.
Every command has its own --help, with examples.`;
