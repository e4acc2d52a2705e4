import { Suspense, useEffect, useRef, useState, type ReactNode } from 'react';
import { usePathname } from 'wouter/use-browser-location';
import type { ProjectFragment, ShellQuery } from '../generated/operations';
import { viewOf } from '../navigation/address';
import { ScopeContext } from '../navigation/scope';
import { useParameters } from '../navigation/use-parameters';
import { ErrorBoundary } from '../ui/states/error-boundary';
import { IconButton } from '../ui/controls/icon-button';
import { Modal } from '../ui/layout/modal';
import { Skeleton } from '../ui/states/skeleton';
import { useWords } from '../words/use-words';
import { CurrentView } from './current-view';
import { PreferenceSwitches } from './preference-switches';
import { SearchButton } from './search-button';
import { Sidebar } from './sidebar';
import { useResolvedScope } from './use-resolved-scope';

interface Props {
  readonly viewer: ShellQuery['viewer'];
  readonly projects: readonly ProjectFragment[];
}

export function Shell({ viewer, projects }: Props): ReactNode {
  const words = useWords().shell;
  const view = viewOf(usePathname());
  const { project, scope } = useResolvedScope(projects);
  const place = JSON.stringify([
    view,
    project?.name,
    scope?.version.name,
    useParameters().get('name'),
  ]);
  const [isMenuOpen, setMenuOpen] = useState(false);
  const main = useRef<HTMLElement>(null);

  // A new page starts at its top, for the eye and for the keyboard.
  const lastPlace = useRef(place);
  useEffect(() => {
    if (lastPlace.current === place) return;
    lastPlace.current = place;
    scrollTo(0, 0);
    if (!(document.activeElement instanceof HTMLSelectElement))
      main.current?.focus({ preventScroll: true });
  }, [place]);

  const sidebar = (
    <Sidebar {...{ viewer, projects, project, view }} onLeave={() => setMenuOpen(false)} />
  );
  return (
    <ScopeContext value={scope}>
      <div className="shell">
        <aside className="shell-side" aria-label={words.menu}>
          <button type="button" className="skip action" onClick={() => main.current?.focus()}>
            {words.skip}
          </button>
          {sidebar}
        </aside>
        <header className="shell-top">
          <span className="narrow-only">
            <IconButton icon="menu" label={words.menu} onClick={() => setMenuOpen(true)} />
          </span>
          {scope && <SearchButton />}
          <PreferenceSwitches />
        </header>
        {scope && (
          <p className="shell-scope narrow-only">
            {scope.project.name} · {words.version} {scope.version.name}
          </p>
        )}
        <main ref={main} className="shell-main" tabIndex={-1}>
          <ErrorBoundary key={place}>
            <Suspense fallback={<Skeleton shape="page" />}>
              <CurrentView
                view={view}
                isAdmin={viewer.role === 'ADMIN'}
                hasProjects={projects.length > 0}
              />
            </Suspense>
          </ErrorBoundary>
        </main>
      </div>
      {isMenuOpen && (
        <Modal className="drawer" label={words.menu} onClose={() => setMenuOpen(false)}>
          {sidebar}
          <IconButton icon="close" label={words.close} onClick={() => setMenuOpen(false)} />
        </Modal>
      )}
    </ScopeContext>
  );
}
