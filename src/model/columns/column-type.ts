import type { ValueType } from '../../formula/data-type';
import { dialectOf, ENGINES } from '../engines';
import type { Table } from '../graph';
import { remembered } from '../remembered';

const FAMILIES: readonly (readonly [RegExp, ValueType])[] = [
  [/\[\]$/, 'unknown'],
  [/^(bool|boolean|bit)$/, 'boolean'],
  [/^(timestamp(_?(n?tz|ltz|[mn]?s))?|datetime\d*|smalldatetime|datetimeoffset)\b/, 'datetime'],
  [/^date(32)?$/, 'date'],
  [
    /^(u?int\d*|integer|u?(tiny|small|big|huge)int|uinteger|byteint|long|short|byte|big(numeric|decimal)|(small|big)?serial|numeric|number|decimal\d*|b?float\d*|double|real|(small)?money)\b/,
    'numeric',
  ],
  [/^(n?text|citext|n?(var)?char|character|bpchar|(fixed)?string|enum\d*)\b/, 'text'],
];

/** The model's type for a warehouse's, such as `numeric(18,2)` or `Nullable(DateTime64(3))`. */
export function dataTypeOfColumn(warehouseType: string): ValueType {
  const type = plainType(warehouseType);
  return FAMILIES.find(([pattern]) => pattern.test(type))?.[1] ?? 'unknown';
}

/** How many digits a numeric type keeps after the point: infinitely many unless it says. */
export function scaleOfColumn(warehouseType: string): number {
  const type = plainType(warehouseType);
  if (/^(u?int\d*|integer|(tiny|small|big|huge)int|(small|big)?serial)\b/.test(type)) return 0;
  // ClickHouse's Decimal64(2) gives only the scale, and numeric(10) only the precision.
  const [, scaleAlone] = /^decimal\d+\((\d+)\)/.exec(type) ?? [];
  const exact = /^(?:numeric|number|decimal) ?\(\s*\d+\s*(?:,\s*(\d+)\s*)?\)/.exec(type);
  return Number(scaleAlone ?? (exact ? (exact[1] ?? 0) : Infinity));
}

function plainType(warehouseType: string): string {
  let type = warehouseType.trim().toLowerCase();
  for (let inner; (inner = /^(?:nullable|lowcardinality)\((.*)\)$/.exec(type)?.[1]);) type = inner;
  return type;
}

/** A column's type in the cached schema. */
export function cachedColumnType(table: Table, column: string): string | undefined {
  const columns = table.physical?.columns;
  const type = columns?.get(column);
  if (columns === undefined || type !== undefined) return type;
  if (!ENGINES[dialectOf(table)].ignoresCaseOf.includes('columns')) return undefined;
  return byLowerCase(columns).get(column.toLowerCase());
}

const byLowerCase = remembered(
  (columns: ReadonlyMap<string, string>) =>
    new Map([...columns].reverse().map(([name, type]) => [name.toLowerCase(), type])),
);
