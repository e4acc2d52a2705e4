import type { DiagramJoinFragment, DiagramTableFragment } from '../../generated/operations';
import type { Drawing } from '../../graph/drawing';
import type { Translate } from '../../words/server/create-translator';
import { isAliasOf } from './distinct-groups';
import { TableNode, type KeyRow } from './table-node';

/** These match `.table-node` in the styles. */
const SIZE = { width: 244, head: 52, row: 26 };

/** Tables as cards that list their keys, with an edge from each foreign key to the key that it meets. */
export function modelDrawing(
  given: readonly DiagramTableFragment[],
  joins: readonly DiagramJoinFragment[],
  translate: Translate,
  onFocus: (table: DiagramTableFragment) => void,
  focusId?: string,
): Drawing {
  const all = [...given, ...joins.flatMap(({ source, target }) => [source, target])];
  const cards = new Map<string, { table: DiagramTableFragment; rows: KeyRow[] }>();
  const cardOf = (table: DiagramTableFragment): { table: DiagramTableFragment; rows: KeyRow[] } => {
    const shown = all.find((other) => isAliasOf(table, other)) ?? table;
    const card = cards.get(shown.id) ?? { table: shown, rows: [] };
    cards.set(shown.id, card);
    return card;
  };
  const distinct = distinctJoins(joins, (table) => cardOf(table).table.id);
  const focus = given.find(({ id }) => id === focusId);
  const centre = focus && cardOf(focus).table.id;
  given.forEach(cardOf);
  const place = (table: DiagramTableFragment, row: KeyRow): number => {
    const card = cardOf(table);
    const found = card.rows.findIndex((each) => JSON.stringify(each) === JSON.stringify(row));
    return SIZE.head + SIZE.row * ((found === -1 ? card.rows.push(row) - 1 : found) + 0.5);
  };
  // Primary keys are placed first, so that they head their cards.
  const targets = distinct.map(({ target, primaryKey, condition }) =>
    place(target, { columns: primaryKey?.columns.join(', ') ?? (condition ? '…' : '?') }),
  );
  const edges = distinct.map(({ source, target, foreignKey, condition, role, problem }, index) => ({
    from: cardOf(source).table.id,
    to: cardOf(target).table.id,
    fromY: place(source, {
      columns: foreignKey?.columns.join(', ') ?? (condition ? '…' : '?'),
      target: target.name,
      role,
      problem: problem && translate(problem),
    }),
    toY: targets[index],
    isDashed: role !== null,
    title: problem ? translate(problem) : (role ?? condition ?? undefined),
  }));

  return {
    nodes: [...cards].map(([id, { table, rows }]) => ({
      id,
      width: SIZE.width,
      height: SIZE.head + SIZE.row * rows.length,
      content: (
        <TableNode
          table={table}
          rows={rows}
          isFocus={id === centre}
          onFocus={() => onFocus(table)}
        />
      ),
    })),
    edges,
    gap: { x: 130, y: 20 },
    centre:
      centre ??
      given.find(
        (table) => table.kind === 'FACT_TABLE' && (cards.get(table.id)?.rows.length ?? 0) > 0,
      )?.id,
  };
}

/** An import may state one join from both of its ends, and again for a table that it lists twice. */
function distinctJoins(
  joins: readonly DiagramJoinFragment[],
  cardId: (table: DiagramTableFragment) => string,
): DiagramJoinFragment[] {
  const distinct = new Map<string, DiagramJoinFragment>();
  const rank = ({ type, role }: DiagramJoinFragment): number =>
    2 * Number(type !== 'MANY_TO_ONE') + Number(role !== null);
  for (const join of joins.toSorted((one, other) => rank(one) - rank(other))) {
    const { source, target, foreignKey, primaryKey, condition, problem } = join;
    const ends = [
      `${cardId(source)} ${foreignKey?.columns.join() ?? ''}`,
      `${cardId(target)} ${primaryKey?.columns.join() ?? ''}`,
    ];
    const key = JSON.stringify([ends.sort(), condition, problem]);
    if (!distinct.has(key)) distinct.set(key, join);
  }
  const kept = new Set(distinct.values());
  return joins.filter((join) => kept.delete(join));
}
