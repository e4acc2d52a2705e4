import { InvalidArgumentError, Option, type Command } from 'commander';
import { didYouMean, listWords } from '../../formula/suggest';
import type { VersionGraph } from '../../model/graph';
import { accessOf } from '../../model/policies/access';
import type { Paging } from '../../plan/planned';
import type { Compile } from '../../run/compile-for-warehouse';
import { compileMart } from '../../sql/compile-mart';
import { compileMeasure } from '../../sql/compile-measure';
import { compileQuery } from '../../sql/compile-query';
import type { CompiledSql, CompileResult } from '../../sql/compile-result';
import type { LoadOptions } from '../load-model';
import { CommandError } from '../output/print';
import { readActorFile } from './actor-file';
import { readQueryFile, readTextFile } from '../read-query-file';
import { addReadOptions } from './read-options';
import type { GivenParameters } from '../../plan/parameters';

export interface StatementOptions extends LoadOptions, Paging {
  readonly mart?: string;
  readonly measure?: string;
  readonly query?: string;
  readonly dax?: string;
  readonly parameter?: GivenParameters;
  readonly actor?: string;
  readonly unrestricted?: boolean;
  readonly explain?: boolean;
  readonly sourceOnly?: boolean;
}

/** What `sql` and `run` both take: a model, and what to ask of it. */
export function addStatementOptions(command: Command): Command {
  return addReadOptions(command)
    .argument('<path>', 'a model file or folder')
    .addOption(new Option('--mart <name>', 'a data mart').conflicts(['measure', 'query']))
    .addOption(new Option('--measure <name>', 'one measure, over all its rows').conflicts('query'))
    .option('--actor <file>', 'who asks, as JSON or YAML with groups and attributes')
    .option('--unrestricted', 'apply no policy')
    .option('--query <file>', 'a query as JSON or YAML; - reads standard input')
    .addOption(
      new Option('--dax <file>', 'a query in DAX; - reads standard input').conflicts([
        'mart',
        'measure',
        'query',
        'limit',
        'offset',
      ]),
    )
    .option('--parameter <name=value>', "a parameter's value; repeat it for several", addParameter)
    .addOption(
      new Option('--limit <rows>', 'with --mart: at most this many rows')
        .argParser(atLeast(1))
        .conflicts(['measure', 'query']),
    )
    .addOption(
      new Option('--offset <rows>', 'with --limit: the rows to skip')
        .argParser(atLeast(0))
        .conflicts(['measure', 'query']),
    )
    .option('--source-only', 'read no rollup')
    .option('--explain', 'print the logical plan, and why each rollup is read or not');
}

/** The one way from those options to SQL. */
export async function compilerOf(whole: VersionGraph, given: StatementOptions): Promise<Compile> {
  const options = {
    ...given,
    parameters: given.parameter,
    actor: await readActorFile(given.actor, given.encoding),
  };
  const graph = options.unrestricted ? whole : accessOf(whole, options.actor).catalog;
  const { mart, measure, query, dax, encoding } = options;
  if ((query ?? dax) !== undefined) {
    const input =
      dax === undefined
        ? await readQueryFile(query ?? '', encoding)
        : await readTextFile(dax, encoding);
    if (dax === undefined && typeof input === 'string')
      throw new CommandError('The query is not a JSON or YAML mapping. Give DAX with --dax.');
    const rollups = options.sourceOnly && {
      rollups: () => ({ problem: 'the source was asked for' }),
    };
    return (more) => compileQuery(graph, input, { ...options, ...more, ...rollups });
  }
  if (measure !== undefined) {
    const found =
      graph.measures.get(measure) ?? notFound('measure', measure, graph.measures.names());
    return (more) => compileMeasure(graph, found, { ...options, ...more });
  }
  if (mart === undefined)
    throw new CommandError(
      `Name what you want, with --mart, --measure, --query or --dax. ${choices('data mart', graph.dataMarts.names())}`,
    );
  const found = graph.dataMarts.get(mart) ?? notFound('data mart', mart, graph.dataMarts.names());
  return (more) => compileMart(graph, found, { ...options, ...more });
}

function addParameter(text: string, given: GivenParameters = {}): GivenParameters {
  const [, name, value] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  if (name === undefined || value === undefined)
    throw new InvalidArgumentError('Write it as Name=value.');
  return {
    ...given,
    [name]: [...[Object.hasOwn(given, name) ? (given[name] ?? []) : []].flat(), value],
  };
}

export function compiledOrThrow(result: CompileResult): CompiledSql {
  if (result.ok) return result;
  const { errors } = result;
  throw new CommandError(
    errors.map(({ code, message }) => `${code}: ${message}`).join('\nerror: '),
    { errors },
  );
}

export function notFound(kind: string, name: string, names: readonly string[]): never {
  throw new CommandError(
    `There is no ${kind} "${name}". ${didYouMean(name, names) ?? choices(kind, names)}`,
  );
}

function choices(kind: string, names: readonly string[]): string {
  if (names.length === 0) return `The model has no ${kind}s.`;
  const shown = names.slice(0, 20).map((name) => `"${name}"`);
  return `Its ${kind}s are ${listWords(names.length > 20 ? [...shown, `${names.length - 20} more`] : shown)}.`;
}

export function atLeast(least: number): (text: string) => number {
  return (text) => {
    if (/^\d{1,15}$/.test(text) && Number(text) >= least) return Number(text);
    throw new InvalidArgumentError(`Write a whole number from ${least} up.`);
  };
}
