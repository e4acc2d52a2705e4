import { useMemo, type ReactNode } from 'react';
import { useVersionQuery } from '../../api/use-version-query';
import { OverviewDocument, TableNamesDocument } from '../../generated/operations';
import { Link } from '../../navigation/link';
import { addressIn, useScope } from '../../navigation/scope';
import { WorkbookButton } from '../../ui/controls/workbook-button';
import { Card } from '../../ui/layout/card';
import { Page } from '../../ui/layout/page';
import { KindIcon } from '../../ui/marks/kind-icon';
import { Pill } from '../../ui/marks/pill';
import { ObjectLinks } from '../../ui/objects/object-links';
import { Loaded } from '../../ui/states/loaded';
import { useWords } from '../../words/use-words';
import { distinctGroups } from '../model/distinct-groups';
import { CalendarCard } from './calendar-card';
import { ChangesCard } from './changes-card';
import { ConnectionsCard } from './connections-card';
import { HealthCard } from './health-card';
import { MartsCard } from './marts-card';
import { TablesCard } from './tables-card';

const TILES = [
  ['measures', 'MEASURE', 'measures'],
  ['dimensions', 'DIMENSION', 'dimensions'],
  ['facts', 'FACT', 'facts'],
  ['factTables', 'FACT_TABLE', 'model'],
  ['dimensionGroups', 'DIMENSION_GROUP', 'model'],
  ['dataMarts', 'DATA_MART', 'marts'],
] as const;

export function Overview(): ReactNode {
  const words = useWords();
  const scope = useScope();
  const { project, version } = scope;
  const tables = useVersionQuery(TableNamesDocument, {}).data;
  const groupCount = useMemo(() => tables && distinctGroups(tables).length, [tables]);
  return (
    <Page
      title={project.name}
      eyebrow={words.overview.stamp(version.name, words.date(version.updatedAt))}
      badges={version.isGlobal && <Pill tone="brand">{words.shell.published}</Pill>}
      lead={project.description}
      actions={<WorkbookButton kind="MODEL" />}
    >
      <Loaded query={useVersionQuery(OverviewDocument, {})}>
        {(model) => (
          <>
            <div className="tiles">
              {TILES.map(([list, kind, view]) => {
                const count = list === 'dimensionGroups' ? groupCount : model[list].totalCount;
                return (
                  <Link key={list} className="card tile" href={addressIn(scope, view)}>
                    <KindIcon kind={kind} />
                    {count === undefined ? (
                      <i className="bone" />
                    ) : (
                      <Count text={words.countOf[kind](count)} />
                    )}
                  </Link>
                );
              })}
            </div>
            <div className="pair">
              <HealthCard />
              <ChangesCard />
              <TablesCard tables={model.factTables.nodes} />
              <MartsCard marts={model.dataMarts.nodes} />
            </div>
            {(['views', 'parameters', 'policies', 'sqlModels'] as const).map(
              (list) =>
                model[list].nodes.length > 0 && (
                  <Card key={list} title={words.fields[list]}>
                    <ObjectLinks objects={model[list].nodes} />
                  </Card>
                ),
            )}
            <CalendarCard calendar={model.calendar} />
            <ConnectionsCard connections={model.connections} />
          </>
        )}
      </Loaded>
    </Page>
  );
}

/** The noun follows the last non-breaking space. */
function Count({ text }: { text: string }): ReactNode {
  const gap = text.lastIndexOf('\u00a0');
  return (
    <>
      <strong>{text.slice(0, gap)}</strong> <span>{text.slice(gap + 1)}</span>
    </>
  );
}
