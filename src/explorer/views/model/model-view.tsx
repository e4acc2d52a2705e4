import { useMemo, useState, type ReactNode } from 'react';
import { useVersionQuery, type VersionOf } from '../../api/use-version-query';
import { TableNamesDocument, type TableNamesQuery } from '../../generated/operations';
import { KIND_VIEWS } from '../../navigation/kinds';
import { setParameters, useParameters } from '../../navigation/use-parameters';
import { matching, Picker, type Choice } from '../../ui/controls/picker';
import { Page } from '../../ui/layout/page';
import { KindCounts } from '../../ui/objects/kind-counts';
import { EmptyState } from '../../ui/states/empty-state';
import { Loaded } from '../../ui/states/loaded';
import { useWords } from '../../words/use-words';
import { Neighbourhood, WholeModel } from './diagrams';
import { distinctGroups } from './distinct-groups';

/** A model with more tables than this opens on one of them. */
const LARGEST_WHOLE = 30;

export function ModelView(): ReactNode {
  const words = useWords();
  return (
    <Page fills title={words.views.model} lead={words.leads.model}>
      <Loaded query={useVersionQuery(TableNamesDocument, {})}>
        {(names) => <Tables {...names} />}
      </Loaded>
    </Page>
  );
}

function Tables({ factTables, dimensionGroups }: VersionOf<TableNamesQuery>): ReactNode {
  const words = useWords();
  const parameters = useParameters();
  const [text, setText] = useState('');
  const groups = useMemo(
    () => distinctGroups({ factTables, dimensionGroups }),
    [factTables, dimensionGroups],
  );
  const tables = [...factTables.nodes, ...groups];
  if (tables.length === 0)
    return <EmptyState icon="model" title={words.model.empty} hint={words.model.emptyHint} />;

  const counts = [
    { kind: 'FACT_TABLE', count: factTables.nodes.length },
    { kind: 'DIMENSION_GROUP', count: groups.length },
  ] as const;
  const isLarge = tables.length > LARGEST_WHOLE;
  const [asked] = (['FACT_TABLE', 'DIMENSION_GROUP'] as const).flatMap((kind) =>
    parameters.getAll(KIND_VIEWS[kind]).map((name) => ({ kind, name })),
  );
  const focus = asked ?? (isLarge ? tables[0] : undefined);
  return (
    <>
      <div className="toolbar">
        <Picker
          label={words.model.focus}
          text={text}
          onText={setText}
          choices={matching(tables, text)}
          onPick={focusOn}
        />
        {focus && !isLarge && (
          <button type="button" className="action" onClick={() => focusOn(undefined)}>
            {words.model.whole}
          </button>
        )}
        <span className="soft" role="status">
          {focus && `${words.model.around(focus.name)} · `}
          <KindCounts counts={counts.filter(({ count }) => count > 0)} />
        </span>
      </div>
      <div className="card diagram">
        {focus ? <Neighbourhood {...focus} onFocus={focusOn} /> : <WholeModel onFocus={focusOn} />}
      </div>
    </>
  );
}

function focusOn(table: Choice | undefined): void {
  const cleared = { [KIND_VIEWS.FACT_TABLE]: undefined, [KIND_VIEWS.DIMENSION_GROUP]: undefined };
  setParameters(
    { ...cleared, ...(table && { [KIND_VIEWS[table.kind]]: table.name }) },
    { replace: false },
  );
}
