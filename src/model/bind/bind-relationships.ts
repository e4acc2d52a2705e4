import type { ModelDefinition, RelationshipDefinition } from '../definition';
import type { Relationship, Table } from '../graph';
import { KINDS } from '../kinds';
import { nameKey } from '../name-index';
import { tablesOfKind, type Tables } from './bind-tables';
import { addOnce } from './mutable';
import type { Place, Reporter } from './reporter';
import { flatMap } from '../../slices/loops';
import type { Steps } from '../../slices/steps';

export function bindRelationships(
  model: ModelDefinition,
  tables: Tables,
  report: Reporter,
): Steps<Relationship[]> {
  return flatMap(
    model.relationships,
    (definition) => bindRelationship(definition, tables, report) ?? [],
  );
}

function bindRelationship(
  definition: RelationshipDefinition,
  tables: Tables,
  report: Reporter,
): Relationship | undefined {
  const {
    sourceKind,
    targetKind = 'dimensionGroup',
    role,
    foreignKey,
    condition,
    origin,
  } = definition;
  const name =
    definition.name ??
    `${definition.source} → ${definition.target}${role === undefined ? '' : ` (${role})`}`;
  const at = (key: string): Place => ({ node: { kind: 'relationship', name }, origin, key });
  const source = report.find(
    tablesOfKind(tables, sourceKind),
    KINDS[sourceKind].word,
    definition.source,
    at('source'),
  );
  const target = report.find(
    tablesOfKind(tables, targetKind),
    KINDS[targetKind].word,
    definition.target,
    at('target'),
  );
  if (source === undefined || target === undefined) return undefined;

  const isKeyless = condition !== undefined && foreignKey.length === 0;
  const primaryKey = definition.primaryKey ?? (isKeyless ? [] : target.primaryKey);
  const problem =
    definition.invalidReason ??
    (isKeyless && primaryKey.length === 0 ? undefined : keyProblem(foreignKey, primaryKey, target));
  const mismatched =
    definition.invalidReason === undefined && foreignKey.length > 0 && primaryKey.length > 0;
  if (problem !== undefined) {
    if (mismatched)
      report.error(
        at('foreignKey'),
        problem,
        `Give one column for each of ${primaryKey.join(', ')}.`,
      );
    else report.warning(at('foreignKey'), `It is kept, but cannot be joined. ${problem}`);
  }
  const signature = (other: RelationshipDefinition): string =>
    JSON.stringify([nameKey(other.role ?? ''), other.foreignKey, other.condition, other.valid]);
  if (
    (foreignKey.length > 0 || isKeyless) &&
    source.relationships.some(
      (other) => other.target === target && signature(other.definition) === signature(definition),
    )
  ) {
    report.error(at('target'), 'It is defined twice.', 'Remove one of the two.');
  }

  const relationship: Relationship = {
    kind: 'relationship',
    id: definition.id ?? 0,
    name,
    definition,
    source,
    target,
    role,
    foreignKey,
    primaryKey,
    cardinality: definition.cardinality ?? 'one',
    required: definition.required ?? false,
    references: [],
    problem,
  };
  warnOfPartialKey(relationship, at('primaryKey'), report);
  addOnce(source.relationships, relationship);
  addOnce(target.incoming, relationship);
  return relationship;
}

/** Columns outside the stated key may well be a second key, so only a part of it is suspect. */
function warnOfPartialKey(relationship: Relationship, place: Place, report: Reporter): void {
  const { target, primaryKey, cardinality, definition, problem } = relationship;
  if (cardinality === 'many' || (definition.valid ?? definition.condition ?? problem) !== undefined)
    return;
  const left = target.primaryKey.filter((column) => !primaryKey.includes(column));
  if (left.length === 0 || primaryKey.some((column) => !target.primaryKey.includes(column))) return;
  report.warning(
    place,
    `It joins only a part of the key of "${target.name}", without ${left.join(', ')}, so it would multiply rows.`,
    'Join on the whole key, or add "cardinality: many" or "valid".',
  );
}

function keyProblem(
  foreignKey: readonly string[],
  primaryKey: readonly string[],
  target: Table,
): string | undefined {
  if (foreignKey.length === 0) return 'It has no foreign key.';
  if (primaryKey.length === 0) return `Its ${KINDS[target.kind].word} has no primary key.`;
  if (foreignKey.length === primaryKey.length) return undefined;
  return `Its foreign key has ${foreignKey.length} and the primary key ${primaryKey.length} columns.`;
}
