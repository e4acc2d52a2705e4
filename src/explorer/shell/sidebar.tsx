import { use, type ReactNode } from 'react';
import { apiKey } from '../api/api-key';
import type { ProjectFragment, ShellQuery } from '../generated/operations';
import { address } from '../navigation/address';
import { go, Link } from '../navigation/link';
import { addressIn, ScopeContext } from '../navigation/scope';
import { setParameters } from '../navigation/use-parameters';
import { Icon } from '../ui/marks/icon';
import { IconButton } from '../ui/controls/icon-button';
import { Select } from '../ui/controls/select';
import { useWords } from '../words/use-words';
import { Brand } from './brand';
import { SECTIONS } from './sections';

interface Props {
  readonly viewer: ShellQuery['viewer'];
  readonly projects: readonly ProjectFragment[];
  readonly project: ProjectFragment | undefined;
  readonly view: string;
  readonly onLeave: () => void;
}

export function Sidebar({ viewer, projects, project, view, onLeave }: Props): ReactNode {
  const words = useWords();
  const scope = use(ScopeContext);
  const current = SECTIONS.flatMap(({ items }) => items).find(
    (item) => item.view === view || item.covers?.includes(view),
  );
  return (
    <div className="sidebar">
      <Link href={addressIn(scope, '')} onClick={onLeave}>
        <Brand />
      </Link>
      {projects.length > 0 && (
        <div className="scope-pickers">
          <label>
            <span>{words.shell.project}</span>
            <Select
              label={words.shell.project}
              value={project?.name}
              none={project ? undefined : '—'}
              options={projects.map(({ name }) => [name, name])}
              onChange={(name) => go(address(current?.view ?? '', { project: name }))}
            />
          </label>
          <label>
            <span>{words.shell.version}</span>
            <Select
              label={words.shell.version}
              value={scope?.version.name}
              none={scope ? undefined : '—'}
              options={(project?.versions.nodes ?? []).map(({ name, isGlobal }) => [
                name,
                isGlobal ? `${name} · ${words.shell.published}` : name,
              ])}
              onChange={(version) => setParameters({ version }, { replace: false })}
            />
          </label>
        </div>
      )}
      <nav aria-label={words.shell.views}>
        {SECTIONS.map(({ heading, items }) => (
          <div key={heading ?? ''}>
            {heading && <p className="nav-heading">{words.sections[heading]}</p>}
            {items
              .filter((item) => item.view !== 'audit' || viewer.role === 'ADMIN')
              .map((item) => (
                <Link
                  key={item.view}
                  className="nav-link"
                  href={addressIn(scope, item.view)}
                  aria-current={item === current ? 'page' : undefined}
                  onClick={onLeave}
                >
                  <Icon name={item.icon} />
                  {words.views[item.word]}
                </Link>
              ))}
          </div>
        ))}
      </nav>
      <div className="account">
        <div>
          <span className="clipped" title={viewer.email}>
            {viewer.email}
          </span>
          <span className="clipped faint">
            {viewer.companyName} · {words.labels[viewer.role]}
          </span>
        </div>
        <IconButton
          icon="leave"
          label={words.shell.signOut}
          onClick={() => apiKey.set(undefined)}
        />
      </div>
    </div>
  );
}
