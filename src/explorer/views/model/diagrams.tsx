import { useMemo, type ReactNode } from 'react';
import { useVersionQuery, type VersionOf } from '../../api/use-version-query';
import {
  NeighbourhoodDocument,
  WholeModelDocument,
  type NeighboursFragment,
  type WholeModelQuery,
} from '../../generated/operations';
import { GraphView } from '../../graph/graph-view';
import { useScope } from '../../navigation/scope';
import type { Choice } from '../../ui/controls/picker';
import { EmptyState } from '../../ui/states/empty-state';
import { Loaded } from '../../ui/states/loaded';
import { useWords } from '../../words/use-words';
import { isAliasOf } from './distinct-groups';
import { modelDrawing } from './model-drawing';

interface Focusing {
  readonly onFocus: (table: Choice) => void;
}

/** A calendar can be joined from a thousand tables. */
const MOST_INCOMING = 20;

export function WholeModel({ onFocus }: Focusing): ReactNode {
  return (
    <Loaded query={useVersionQuery(WholeModelDocument, {})}>
      {(model) => <WholeDiagram model={model} onFocus={onFocus} />}
    </Loaded>
  );
}

function WholeDiagram({
  model,
  onFocus,
}: Focusing & { model: VersionOf<WholeModelQuery> }): ReactNode {
  const words = useWords();
  const drawing = useMemo(
    () =>
      modelDrawing(
        [
          ...model.factTables.nodes,
          ...model.dimensionGroups.nodes.filter((one) => !one.isFactTable),
        ],
        model.relationships.nodes,
        words.server,
        onFocus,
      ),
    [model, words.server, onFocus],
  );
  return <GraphView drawing={drawing} label={words.model.drawing} />;
}

/** A table, those that join to it, and those that it joins to in one or two steps. */
export function Neighbourhood({ kind, name, onFocus }: Choice & Focusing): ReactNode {
  const words = useWords().missing;
  const { version } = useScope();
  return (
    <Loaded query={useVersionQuery(NeighbourhoodDocument, { kind, name })}>
      {({ lookup: { node }, factTable, dimensionGroup }) =>
        node?.__typename === 'FactTable' || node?.__typename === 'DimensionGroup' ? (
          <NearDiagram
            table={node}
            namesake={
              dimensionGroup?.isFactTable
                ? null
                : kind === 'FACT_TABLE'
                  ? dimensionGroup
                  : factTable
            }
            onFocus={onFocus}
          />
        ) : (
          <EmptyState
            icon={kind}
            title={words.object(name, version.name)}
            hint={words.objectHint}
          />
        )
      }
    </Loaded>
  );
}

interface NearProps extends Focusing {
  readonly table: NeighboursFragment;
  /** The table of the other kind that has its name. Where the two are one, the joins of both are drawn. */
  readonly namesake: NeighboursFragment | null;
}

function NearDiagram({ table, namesake, onFocus }: NearProps): ReactNode {
  const { model: words, server } = useWords();
  const { drawing, length } = useMemo(() => {
    const isSame = namesake && (isAliasOf(namesake, table) || isAliasOf(table, namesake));
    const tables = isSame ? [table, namesake] : [table];
    const incoming = tables.flatMap(({ incomingRelationships }) => incomingRelationships);
    const outgoing = tables.flatMap(({ relationships }) => relationships);
    const onward = outgoing.flatMap(({ target }) => target.relationships);
    const joins = [...incoming.slice(0, MOST_INCOMING), ...outgoing, ...onward];
    return {
      drawing: modelDrawing(tables, joins, server, onFocus, table.id),
      length: incoming.length,
    };
  }, [table, namesake, server, onFocus]);
  return (
    <>
      <GraphView drawing={drawing} label={words.drawing} />
      {length > MOST_INCOMING && <p className="grid-foot">{words.cut(MOST_INCOMING, length)}</p>}
    </>
  );
}
