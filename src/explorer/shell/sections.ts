import type { IconName } from '../ui/marks/icon';
import type { Words } from '../words/use-words';

export interface Destination {
  readonly view: string;
  readonly icon: IconName;
  readonly word: keyof Words['views'];
  /** The views of single objects that belong under it. */
  readonly covers?: readonly string[];
}

export const SECTIONS: readonly {
  heading?: keyof Words['sections'];
  items: readonly Destination[];
}[] = [
  {
    items: [
      {
        view: '',
        icon: 'overview',
        word: 'overview',
        covers: ['semantic-view', 'parameter', 'policy', 'sql-model'],
      },
    ],
  },
  {
    heading: 'catalogue',
    items: [
      { view: 'measures', icon: 'MEASURE', word: 'measures', covers: ['measure'] },
      { view: 'dimensions', icon: 'DIMENSION', word: 'dimensions', covers: ['dimension'] },
      { view: 'facts', icon: 'FACT', word: 'facts', covers: ['fact'] },
      { view: 'marts', icon: 'DATA_MART', word: 'marts', covers: ['mart', 'view'] },
      {
        view: 'model',
        icon: 'model',
        word: 'model',
        covers: ['fact-table', 'dimension-group', 'relationship', 'column', 'filter'],
      },
    ],
  },
  {
    heading: 'tools',
    items: [
      { view: 'query', icon: 'query', word: 'query' },
      { view: 'diff', icon: 'diff', word: 'diff' },
      { view: 'health', icon: 'health', word: 'health' },
      { view: 'audit', icon: 'audit', word: 'audit' },
    ],
  },
  {
    heading: 'api',
    items: [
      { view: 'graphiql', icon: 'code', word: 'graphiql' },
      { view: 'rest', icon: 'book', word: 'rest' },
    ],
  },
];
