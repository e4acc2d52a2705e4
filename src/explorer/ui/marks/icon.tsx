import type { ReactNode } from 'react';

export type IconName = keyof typeof PATHS;

/** Always beside words, or in a control that has a label. */
export function Icon({ name }: { name: IconName }): ReactNode {
  return (
    <svg className="glyph" viewBox="0 0 20 20" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}

const circle = (x: number, y: number, radius: number): string =>
  `M${x - radius} ${y}a${radius} ${radius} 0 1 0 ${2 * radius} 0a${radius} ${radius} 0 1 0 ${-2 * radius} 0`;

const PATHS = {
  MEASURE: 'M15 6V4H5l5.5 6L5 16h10v-2',
  DIMENSION: `M3 3h7l7 7-7 7-7-7z${circle(7, 7, 0.6)}`,
  FACT: 'M8 3L6.5 17M13.5 3L12 17M4 7.5h13M3 12.5h13',
  FACT_TABLE: 'M3 4h14v12H3zM3 8h14M3 12h14M8 8v8',
  DIMENSION_GROUP: 'M10 3l7 3.5-7 3.5-7-3.5zM3 10l7 3.5 7-3.5M3 13.5L10 17l7-3.5',
  RELATIONSHIP: `${circle(15, 10, 2)}M13 10H3M8 10L3 5.5M8 10l-5 4.5`,
  VERIFICATION_FILTER: 'M3 4h14l-5.5 6.5V16l-3-1.5v-4z',
  PARAMETER:
    'M3 6.5h8M15 6.5h2M3 13.5h2M9 13.5h8M13 4.5a2 2 0 100 4 2 2 0 000-4zM7 11.5a2 2 0 100 4 2 2 0 000-4z',
  VIEW: 'M2.5 10s3-5.5 7.5-5.5 7.5 5.5 7.5 5.5-3 5.5-7.5 5.5S2.5 10 2.5 10zM10 8a2 2 0 100 4 2 2 0 000-4z',
  DATA_MART: 'M10 2.5l6.5 3.5v8L10 17.5 3.5 14V6zM3.5 6L10 9.5 16.5 6M10 9.5v8',
  PHYSICAL_VIEW: 'M4 5c0-3 12-3 12 0s-12 3-12 0v10c0 3 12 3 12 0V5M4 10c0 3 12 3 12 0',
  SQL_MODEL: 'M7 6l-4 4 4 4M13 6l4 4-4 4M11 4.5l-2 11',
  POLICY: 'M4.5 9h11v8h-11zM7 9V6a3 3 0 016 0v3M10 12v2',
  COLUMN: 'M6.5 3h7v14h-7zM6.5 7h7M6.5 12h7',
  overview: 'M3 3h6v8H3zM12 3h5v4h-5zM12 10h5v7h-5zM3 14h6v3H3z',
  model: 'M2.5 7.5h5v5h-5zM12.5 3h5v5h-5zM12.5 12h5v5h-5zM7.5 10H10M12.5 5.5H10v9h2.5',
  query: 'M3 5.5h7M14 5.5h3M3 14.5h3M10 14.5h7M14 3v5M6 12v5',
  diff: 'M10 3v8M6 7h8M6 16h8',
  health: 'M2 10.5h4L8 4l4 12 2-5.5h4',
  code: 'M6.5 6l-4 4 4 4M13.5 6l4 4-4 4M11 4.5l-2 11',
  book: 'M10 5.5C8.5 4 6 4 3 4v11c3 0 5.5 0 7 1.5C11.5 15 14 15 17 15V4c-3 0-5.5 0-7 1.5v11',
  audit: 'M10 2.5l6 2V10c0 3.5-2.5 6-6 7.5C6.5 16 4 13.5 4 10V4.5zM7.5 10l2 2 3-4',
  search: `${circle(9, 9, 5.5)}M13 13l4 4`,
  menu: 'M3 5h14M3 10h14M3 15h14',
  close: 'M5 5l10 10M15 5L5 15',
  copy: 'M7 7h10v10H7zM13 4V3H3v10h1',
  check: 'M4 10.5l4 4 8-9',
  download: 'M10 3v10M6 9l4 4 4-4M3.5 16.5h13',
  sun: `${circle(10, 10, 3)}M10 2v2M10 16v2M2 10h2M16 10h2M4.3 4.3l1.4 1.4M14.3 14.3l1.4 1.4M4.3 15.7l1.4-1.4M14.3 5.7l1.4-1.4`,
  moon: 'M16.5 12A7 7 0 0 1 8 3.5a7 7 0 1 0 8.5 8.5z',
  leave: 'M8 3.5H4v13h4M8.5 10H17M13.5 6.5L17 10l-3.5 3.5',
  warning: 'M10 3l8 13.5H2zM10 8.5v3.5M10 14.2v.1',
  info: `${circle(10, 10, 7.5)}M10 9.5V14M10 6.5v.1`,
  key: `${circle(6.5, 13.5, 3.5)}M9 11l7.5-7.5M14 6l2.5 2.5`,
  up: 'M10 16V4M5.5 8.5L10 4l4.5 4.5',
  down: 'M10 4v12M5.5 11.5L10 16l4.5-4.5',
  right: 'M4 10h12M11.5 5.5L16 10l-4.5 4.5',
  chevron: 'M7.5 4.5L13 10l-5.5 5.5',
  swap: 'M4 7h12l-3.5-3.5M16 13H4l3.5 3.5',
  plus: 'M10 4v12M4 10h12',
  minus: 'M4 10h12',
  fit: 'M3 7.5V3h4.5M12.5 3H17v4.5M17 12.5V17h-4.5M7.5 17H3v-4.5',
  logo: `M3.5 15L6 5.5l4 7 4-7 2.5 9.5${circle(3.5, 15, 0.9)}${circle(6, 5.5, 0.9)}${circle(14, 5.5, 0.9)}${circle(16.5, 15, 0.9)}`,
};
