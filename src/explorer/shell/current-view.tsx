import { lazy, use, type ReactNode } from 'react';
import { KIND_VIEWS, KINDS } from '../navigation/kinds';
import { Link } from '../navigation/link';
import { ScopeContext } from '../navigation/scope';
import { EmptyState } from '../ui/states/empty-state';
import { Page } from '../ui/layout/page';
import { AuditView } from '../views/audit/audit-view';
import { DiffView } from '../views/diff/diff-view';
import { HealthView } from '../views/health/health-view';
import { ElementList } from '../views/lists/element-list';
import { MartList } from '../views/lists/mart-list';
import { ModelView } from '../views/model/model-view';
import { ObjectView } from '../views/object/object-view';
import { Overview } from '../views/overview/overview';
import { QueryView } from '../views/query/query-view';
import { useWords } from '../words/use-words';

const GraphiqlView = lazy(async () => ({
  default: (await import('../views/graphiql/graphiql-view')).GraphiqlView,
}));
const RestView = lazy(async () => ({
  default: (await import('../views/rest/rest-view')).RestView,
}));

const VERSION_VIEWS = new Map<string, ReactNode>([
  ['', <Overview />],
  ['measures', <ElementList kind="MEASURE" />],
  ['dimensions', <ElementList kind="DIMENSION" />],
  ['facts', <ElementList kind="FACT" />],
  ['marts', <MartList />],
  ['model', <ModelView />],
  ['query', <QueryView />],
  ['diff', <DiffView />],
  ['health', <HealthView />],
  ...KINDS.map((kind) => [KIND_VIEWS[kind], <ObjectView kind={kind} />] as const),
]);

interface Props {
  readonly view: string;
  readonly isAdmin: boolean;
  readonly hasProjects: boolean;
}

export function CurrentView({ view, isAdmin, hasProjects }: Props): ReactNode {
  const words = useWords().missing;
  const scope = use(ScopeContext);
  if (view === 'graphiql') return <GraphiqlView />;
  if (view === 'rest') return <RestView />;
  if (view === 'audit') return <AuditView isAdmin={isAdmin} />;
  const content = VERSION_VIEWS.get(view);
  if (content !== undefined && scope !== undefined) return content;

  if (content !== undefined && !hasProjects) {
    return (
      <Page title={words.welcome}>
        <EmptyState icon="model" tone="brand" title={words.projects} hint={words.projectsHint}>
          <code>measuregraph import PATH</code>
        </EmptyState>
      </Page>
    );
  }
  const [title, hint] =
    content === undefined ? [words.page, words.pageHint] : [words.version, words.versionHint];
  return (
    <Page title={words.title}>
      <EmptyState icon="search" title={title} hint={hint}>
        <Link className="action" href="./">
          {words.home}
        </Link>
      </EmptyState>
    </Page>
  );
}
