import type { Command } from 'commander';
import { previewPolicies, type PolicyPreview } from '../../../analysis/preview-policies';
import { listWords } from '../../../formula/suggest';
import { NOBODY } from '../../../model/policies/actor';
import { loadModel, type LoadOptions } from '../../load-model';
import { readActorFile } from '../../options/actor-file';
import { addReadOptions } from '../../options/read-options';
import { printResult, type OutputOptions } from '../../output/print';

interface Options extends LoadOptions, OutputOptions {
  readonly actor?: string;
}

export function register(program: Command): void {
  addReadOptions(program.command('policies'))
    .summary('show which policies bind an actor, and why')
    .description(
      "Show which of a model's policies bind an actor, the tables that each rule filters, and what is hidden or masked.",
    )
    .argument('<path>', 'a model file or folder')
    .option('--actor <file>', 'JSON or YAML with groups and attributes; - reads standard input')
    .option('--json', 'print the same as JSON')
    .addHelpText(
      'after',
      `\nExample:\n  echo '{"groups": ["managers"]}' | measuregraph policies model.yaml --actor -`,
    )
    .action(async (path: string, options: Options) => {
      const graph = await loadModel(path, { ...options, quiet: true });
      const preview = previewPolicies(
        graph,
        (await readActorFile(options.actor, options.encoding)) ?? NOBODY,
      );
      printResult(options, preview, describe(preview));
    });
}

function describe({ policies, rules, hidden, masks, refusals }: PolicyPreview): string {
  if (policies.length === 0) return 'The model has no policies.';
  return [
    ...policies.flatMap(({ name, binds, reason }) => [
      `${name}: ${binds ? 'binds' : 'does not bind'}. ${reason}`,
      ...rules
        .filter(({ policy }) => policy === name)
        .map(({ rule, tables }) => `  ${rule} filters ${listWords(tables) || 'no table'}`),
    ]),
    ...(hidden.length > 0 ? [`Hidden: ${hidden.join(', ')}`] : []),
    ...masks.map(({ element, formula }) => `Masked: ${element} is ${formula}`),
    ...refusals.map((message) => `Refused: ${message}`),
  ].join('\n');
}
