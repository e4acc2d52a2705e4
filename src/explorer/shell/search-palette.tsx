import { useState, type ReactNode } from 'react';
import { useVersionQuery } from '../api/use-version-query';
import { SearchDocument } from '../generated/operations';
import { go } from '../navigation/link';
import { addressOf, useScope } from '../navigation/scope';
import { IconButton } from '../ui/controls/icon-button';
import { useListbox } from '../ui/controls/use-listbox';
import { useSettled } from '../ui/controls/use-settled';
import { Breakable } from '../ui/layout/breakable';
import { Icon } from '../ui/marks/icon';
import { KindIcon } from '../ui/marks/kind-icon';
import { EmptyState } from '../ui/states/empty-state';
import { Loaded } from '../ui/states/loaded';
import { useWords } from '../words/use-words';

export function SearchPalette({ onClose }: { onClose: () => void }): ReactNode {
  const words = useWords();
  const scope = useScope();
  const [typed, setTyped] = useState('');
  const text = useSettled(typed.trim(), 80);
  const query = useVersionQuery(
    SearchDocument,
    { text },
    { enabled: text !== '', keepsLast: true },
  );
  const isBlank = typed.trim() === '';
  const hits = isBlank ? [] : (query.data?.search.edges ?? []);
  const isStale = text !== typed.trim() || query.isFetching;
  const { input, list, option } = useListbox({
    count: hits.length,
    text: typed,
    isStale,
    choose(index) {
      const hit = hits[index];
      onClose();
      if (hit) go(addressOf(scope, hit.node));
    },
  });

  return (
    <>
      <div className="palette-input">
        <Icon name="search" />
        <input
          {...input}
          maxLength={200}
          aria-label={words.search.label}
          placeholder={words.search.placeholder}
          value={typed}
          onChange={({ target }) => setTyped(target.value)}
        />
        <IconButton icon="close" label={words.shell.close} onClick={onClose} />
      </div>
      {isBlank ? (
        <EmptyState
          icon="search"
          tone="brand"
          title={words.search.start}
          hint={words.search.startHint}
        />
      ) : (
        <Loaded query={query}>
          {() =>
            hits.length === 0 ? (
              <EmptyState icon="search" title={words.noMatches} hint={words.search.noneHint} />
            ) : (
              <ul
                {...list}
                className="options"
                aria-label={words.search.results}
                aria-busy={isStale}
                tabIndex={-1}
              >
                {hits.map(({ node, matchedOn }, index) => (
                  <li key={node.id} {...option(index)}>
                    <KindIcon kind={node.kind} />
                    <span className="two-lines">
                      <span className="whole">
                        <strong>
                          <Breakable text={node.fullName} />
                        </strong>
                        {'title' in node && node.title && ` · ${node.title}`}
                      </span>
                      <span className="clipped faint">{node.description}</span>
                    </span>
                    <span className="option-note">
                      {words.kinds[node.kind]}
                      {matchedOn !== 'NAME' && <small>{words.search.matchedOn[matchedOn]}</small>}
                    </span>
                  </li>
                ))}
              </ul>
            )
          }
        </Loaded>
      )}
      <div className="palette-foot">
        <span className="wide-only">
          <kbd>↑</kbd> <kbd>↓</kbd> {words.search.move}
        </span>
        <span className="wide-only">
          <kbd>Enter</kbd> {words.search.open}
        </span>
        <span role="status">
          {hits.length > 0 && words.shownOf(hits.length, query.data?.search.totalCount ?? 0)}
        </span>
      </div>
    </>
  );
}
