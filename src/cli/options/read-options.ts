import { InvalidArgumentError, type Command } from 'commander';
import { listWords } from '../../formula/suggest';
import { DIALECTS } from '../../model/vocabulary';

/** Adds the options of `ReadOptions` to a command that reads a model from a path. */
export function addReadOptions(command: Command): Command {
  return command
    .option('--project <name>', 'the project, in place of the one that the file names', parseName)
    .option('--version <name>', 'the version, in place of the one that the file names', parseName)
    .option(
      '--dialect <dialect>',
      `the warehouse, for formats that do not name it: ${DIALECTS.join(', ')} (default: a dbt project's adapter, or else postgresql)`,
      parseDialect,
    )
    .option(
      '--encoding <name>',
      'the code page of a file that is not Unicode, such as windows-1251 (default: detected)',
    );
}

export function parseName(text: string): string {
  if (text.trim() === '') throw new InvalidArgumentError('A name cannot be empty.');
  return text;
}

function parseDialect(text: string): string {
  const dialect = DIALECTS.find((known) => known === text.toLowerCase());
  if (dialect === undefined) throw new InvalidArgumentError(`Write ${listWords(DIALECTS, 'or')}.`);
  return dialect;
}
