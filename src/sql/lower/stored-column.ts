import {
  as,
  column,
  isWhole,
  number,
  type Expr,
  type NumberKind,
  type Traits,
} from '../tree/expression';
import { isTemporal } from '../../formula/data-type';
import { cachedColumnType, dataTypeOfColumn } from '../../model/columns/column-type';
import { dialectOf } from '../../model/engines';
import type { Table } from '../../model/graph';
import type { Column } from '../../plan/tree/expressions';
import { localised, truncate, unzoned } from '../translate/dates';
import type { Target } from '../translate/target';
import { compare } from '../tree/operators';

/** A warehouse's column, and the alias of its table in the statement. */
export interface ColumnPlace {
  readonly table: Table;
  readonly alias: string;
  readonly name: string;
}

/** A column as a value of its element's type, converted where the cached schema shows another. */
export function storedColumn(place: ColumnPlace, wantedAs: Column, target: Target): Expr {
  const { table, name } = place;
  const cached = cachedColumnType(table, name);
  const raw = rawColumn(place, target, cached);
  const wanted = wantedAs.type;
  const kind = raw.number ?? statedNumber(wantedAs);
  const stated = raw.type === wanted && raw.number === kind ? raw : as(raw, wanted, kind);
  if (cached === undefined) return localised(stated, target);

  const ownType = dialectOf(table) === target.dialect.name ? cached : undefined;
  if (wanted === 'text') {
    const converted = ownType && target.dialect.storedText?.(raw, ownType);
    if (converted) return as(converted, 'text');
    // Text functions refuse an enum, and a FixedString is padded.
    return raw.type === 'text' && !/enum|fixedstring/i.test(cached) ? stated : asText(raw, target);
  }
  if (wanted === 'boolean' && raw.type === 'numeric') return compare(raw, '<>', number(0));
  if (!isTemporal(wanted) || !isTemporal(raw.type)) return localised(stated, target);

  if (wanted === 'datetime' || raw.type === 'date') return localised(raw, target, ownType);
  // What the model calls a date is never shifted, even when it is kept in a timestamp.
  const utc = unzoned(target);
  return truncate('day', localised(raw, utc, ownType), utc);
}

/** Keys that an engine would refuse to compare are brought to one type first. */
export function keysMatch(
  left: Expr,
  right: Expr,
  areKnownToDiffer: boolean,
  target: Target,
): Expr {
  if (areKnownToDiffer) {
    if (left.type === 'text') return compare(left, '=', asText(right, target));
    if (right.type === 'text') return compare(asText(left, target), '=', right);
  }
  const differInSign = isWhole(left) && isWhole(right) && left.number !== right.number;
  const [a = left, b = right] = differInSign ? target.dialect.commonType([left, right]) : [];
  return compare(a, '=', b);
}

export function statedNumber({ element, type }: Column): NumberKind | undefined {
  return element?.kind === 'fact' && type === 'numeric' ? 'quantity' : undefined;
}

const NUMBER_KINDS: readonly (readonly [RegExp, NumberKind])[] = [
  [/float|double|real/i, 'fraction'],
  [/^number\(\d+, ?0\)/i, 'whole'],
  [/numeric|decimal|money|number/i, 'decimal'],
  [/uint64/i, 'count'],
  [/int|serial|long|short|byte/i, 'whole'],
];

export function rawColumn(
  { table, alias, name }: ColumnPlace,
  { dialect }: Target,
  cached = cachedColumnType(table, name),
): Expr {
  const known = dialectOf(table) === dialect.name ? table.physical?.columns?.keys() : undefined;
  return column(alias, dialect.storedName(name, known), traitsOf(cached ?? ''));
}

/** Warehouses have few types, and each is read once. */
const traitsByType = new Map<string, Traits>();

function traitsOf(columnType: string): Traits {
  const known = traitsByType.get(columnType);
  if (known) return known;
  const type = dataTypeOfColumn(columnType);
  const kind = NUMBER_KINDS.find(([pattern]) => type === 'numeric' && pattern.test(columnType));
  const traits = { type, number: kind?.[1] };
  traitsByType.set(columnType, traits);
  return traits;
}

function asText(raw: Expr, { dialect }: Target): Expr {
  return as(dialect.toText(isTemporal(raw.type) ? raw : as(raw, 'unknown')), 'text');
}
