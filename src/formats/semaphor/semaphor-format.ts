import type { SourceDocument } from '../documents/source-document';
import { ByName, withoutRepeats } from '../peers/by-name';
import { peerFormat } from '../peers/peer-format';
import { readCalculated } from './read-calculated';
import { readDataset } from './read-dataset';
import { readRelationships } from './read-relationships';
import type { SemaphorDataset } from './semaphor-dataset';
import { holdsPolicies, readPolicies } from './read-policies';

const OWN_KEYS = ['schemaVersion', 'calculatedMetrics', 'calculatedDimensions', 'grainMappings'];

/** A semantic domain template of Semaphor. */
export const SEMAPHOR_FORMAT = peerFormat({
  name: 'Semaphor',
  recognises: (document) =>
    document.keys().includes('datasets') && (hasOwnKeys(document) || hasOwnDataset(document)),
  accompanies: (document) =>
    hasOwnKeys(document) ||
    document.keys().includes('relationships') ||
    holdsPolicies(document) ||
    isRefusal(document),
  exportsPolicies: true,
  descriptiveKeys: [
    'type',
    'analyticsRole',
    'isDisplayField',
    'customFormat',
    'unit',
    'isDefault',
    'format',
    'id',
    'connectionType',
    'dataType',
  ],
  build(roots, builder) {
    const datasets = new ByName<SemaphorDataset>('dataset');
    for (const entry of withoutRepeats(
      roots.flatMap((root) => root.named('datasets')),
      'dataset',
    ))
      datasets.set(entry.name, readDataset(entry, builder));
    readRelationships(roots, datasets, builder);
    readCalculated(roots, datasets, builder);
    for (const root of roots) {
      if (isRefusal(root.document)) {
        root.error(
          "It is an error that Semaphor's API answered, in place of what was asked for.",
          'Export it again, or delete it.',
        );
        continue;
      }
      readPolicies(root, builder);
      if (holdsPolicies(root.document) && !root.has('datasets')) continue;
      root.value('schemaVersion');
      const rest = root.unread();
      if ('grainMappings' in rest)
        root.warn(
          'Grain mappings are kept as an attribute, and have no effect on SQL.',
          undefined,
          'grainMappings',
        );
      builder.model.version.attributes = { ...builder.model.version.attributes, ...rest };
    }
  },
});

function hasOwnKeys(document: SourceDocument): boolean {
  return document.keys().some((key) => OWN_KEYS.includes(key));
}

/** OSI has `datasets` too, but its `fields` are a list. */
function hasOwnDataset(document: SourceDocument): boolean {
  const first = (key: string): string | undefined => document.node(['datasets', 0, key])?.kind;
  return (
    first('fields') === 'map' ||
    ['connectionId', 'connectionType', 'primaryDateField'].some((key) => first(key) !== undefined)
  );
}

function isRefusal(document: SourceDocument): boolean {
  return document.text(['ok']) === 'false';
}
