import { DATA_TYPES } from '../../formula/data-type';
import { list, setOf, shorthand, oneOrList } from '../shapes/collections';
import { ELEMENT_STATUSES, FACT_TYPES, FORMAT_TYPES, MAX_ID, MEASURE_TYPES } from '../vocabulary';
import { INVALID_REASON, LABELS, NAMED } from './common';
import { customGrains, grain, timeWindow, duration, OFFSET, PERIOD_VALUES } from './time';
import { field, label, record, required } from '../shapes/records';
import {
  choice,
  decimal,
  expression,
  flag,
  formula,
  integer,
  nameOf,
  text,
} from '../shapes/scalars';

/** An element in one table: at most one of `column`, `formula` and `sql`. */
export const BINDING = {
  column: field(text, 'The column that holds it.'),
  formula: field(formula, 'A formula over other elements.'),
  sql: field(
    expression,
    'An expression in the connection’s dialect. {TABLE} stands for the table.',
  ),
  level: label(integer(0, MAX_ID), 'The place in its group’s hierarchy, 1 at the top.'),
};

export const DISPLAY_FORMAT = {
  type: field(choice(FORMAT_TYPES), 'The kind of format.'),
  decimalPlaces: field(integer(0, 100), 'The digits after the decimal separator.'),
  currency: field(text, 'An ISO 4217 code, such as EUR.'),
  locale: field(text, 'A language tag, such as de-DE.'),
  prefix: field(text, 'Text before the value.'),
  suffix: field(text, 'Text after the value.'),
  useSuffix: field(flag, 'Shortens large numbers with K, M and B.'),
  negativeInParentheses: field(flag, 'Shows -5 as (5).'),
  multiplyBy: field(decimal, 'A factor applied before display.'),
  dateFormat: field(text, 'A pattern, such as yyyy-MM-dd.'),
};

const displayFormat = shorthand(record('display format', DISPLAY_FORMAT), choice(FORMAT_TYPES), {
  expand: (type) => ({ type }),
  shorten: ({ type, ...rest }) =>
    Object.values<unknown>(rest).every((value) => value === undefined) ? type : undefined,
});

export const SOURCE_COLUMN = {
  connection: field(text, 'The connection’s name.'),
  database: field(text, 'The database.'),
  schema: field(text, 'The schema.'),
  table: field(text, 'The table.'),
  column: field(text, 'The column.'),
};

export const DECLARED = {
  type: field(choice([...MEASURE_TYPES, ...FACT_TYPES]), 'The type of measure, dimension or fact.'),
  sourceType: field(text, 'The kind of source.'),
  source: field(record('declared source', SOURCE_COLUMN), 'Where the data lies.', {
    keepEmpty: true,
  }),
  sourceText: field(text, 'Free text, which v1 serves in place of the source.'),
  sourceDataType: field(text, 'The warehouse’s type.'),
};

/** What measures, dimensions and facts share, apart from their bindings. A fact has no more. */
export const ELEMENT = {
  ...NAMED,
  formula: field(formula, 'The formula, which is read in the table that asks for it.'),
  dataType: field(choice(DATA_TYPES), 'The type of its values. Default: inferred.', {
    key: 'type',
  }),
  granularity: field(grain, 'The grain used when a query names none.'),
  localTime: field(flag, 'Its timestamps are a local clock’s, so no time zone moves them.', {
    default: false,
  }),
  group: label(text, 'A label by which clients group elements.'),
  block: label(text, 'A second label by which clients group elements.'),
  status: label(choice(ELEMENT_STATUSES), 'Default: active.', { default: 'active' }),
  format: label(displayFormat, 'How clients should display its values.'),
  formerNames: field(
    setOf(text),
    'Names that it had before, which still resolve, with a warning.',
    {
      effect: 'additive',
    },
  ),
  private: field(flag, 'Lets other elements use it, and refuses a query that names it.', {
    default: false,
  }),
  ...LABELS,
  declared: label(
    record('declaration', DECLARED),
    'What an imported spreadsheet or a v1 server stated about it. Served in place of what is derived; never used in SQL.',
  ),
  invalidReason: INVALID_REASON,
};

export const MOVE = {
  name: required(
    field(text, 'What MOVE calls it: a name, or a length such as "1 year".'),
    'unnamed',
  ),
  by: field(text, 'How much later the rows count, such as "52 weeks".'),
  column: field(text, 'In place of by: the column with the date whose rows count on each day.'),
};

export const DIMENSION = {
  ...ELEMENT,
  grains: field(customGrains, 'Grains that this date has besides the calendar’s.'),
  choices: field(
    oneOrList(text),
    'In place of a column: values, for each of which every row is repeated.',
  ),
  moves: field(
    list(record('move', MOVE)),
    'Makes it the date of a calendar table, and says how MOVE moves the rows joined to that.',
    { keepEmpty: true },
  ),
};

const pick = choice(['first', 'last']);

export const SEMI_ADDITIVE = {
  pick: required(field(pick, 'Which date of each group counts: first or last.'), 'last'),
  date: field(nameOf('element'), 'The date dimension. Default: the primary date.'),
  per: field(
    setOf(nameOf('element')),
    'Dimensions for whose every value the date is picked apart.',
  ),
};

const MATCH = {
  dimension: required(field(nameOf('element'), 'A dimension of the attributed rows.'), ''),
  base: field(
    nameOf('element'),
    'The dimension of the base rows that equals it. Default: the same.',
  ),
};

export const ATTRIBUTION = {
  to: required(field(nameOf('element'), 'The measure whose rows are the base events.'), ''),
  match: required(
    field(list(record('match', MATCH)), 'The dimensions in which two events must be equal.'),
    [],
  ),
  within: field(duration, 'How long after its base event a row may be. Default: any time.'),
};

export const MEASURE = {
  ...ELEMENT,
  filter: field(formula, 'A condition on the rows of every aggregate below it.'),
  primaryDate: field(
    nameOf('element'),
    'The date dimension that time means for it. Default: its table’s.',
  ),
  window: field(timeWindow, 'Makes it a running total, a period to date or a rolling window.', {
    keepEmpty: true,
  }),
  periodValue: field(
    choice(PERIOD_VALUES),
    'Works its window out for each date of the time spine. A longer period has the first, last or average value.',
  ),
  offset: field(
    record('offset', OFFSET),
    'Gives each date of the time spine the rows of an earlier one.',
  ),
  fillGaps: field(flag, 'Adds a row for each period of the time spine in which it has none.', {
    default: false,
  }),
  lowerIsBetter: label(flag, 'Tells clients that a fall is good, as for a cost.', {
    default: false,
  }),
  sparse: field(flag, 'Makes its formula NULL where none of the measures in it has rows.', {
    default: false,
  }),
  attribution: field(
    record('attribution', ATTRIBUTION),
    'Counts only the rows that follow an event of another measure, under the dimensions of the latest such event.',
  ),
  semiAdditive: field(
    shorthand(record('semi-additive rule', SEMI_ADDITIVE), pick, {
      expand: (word) => ({ pick: word }),
      shorten: ({ pick: word, date, per = [] }) =>
        date === undefined && per.length === 0 ? word : undefined,
    }),
    'Counts only the rows on the first or last date of each group.',
  ),
};
