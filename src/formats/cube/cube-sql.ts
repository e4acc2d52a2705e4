import { printReference } from '../../formula/print-formula';
import { nameKey } from '../../model/name-index';
import { resolveNames } from '../../sqltext/resolve-names';
import { splitTemplate } from '../../sqltext/snippet';
import { columnOf, columnsOf, datasetSql } from '../builder/dataset-sql';
import type { Element, Snippet } from '../builder/references';
import { unsupported } from '../builder/unsupported';
import type { Entry } from '../documents/entry';
import type { Cube, MemberOwner, MemberSource } from './cube';
import { withQueryFilters } from './filter-params';
import { formulaPart } from './members/parts';
import { withUserCalls } from './security/security-context';
import { withoutBraces } from './without-braces';

/** An escaped brace, or `{member}`, `{cube.member}` or `{cube}` with the `.column` after it. */
const REFERENCE =
  /\\([{}])|\$?\{\s*([\p{L}_][\p{L}\p{N}_.]*)\s*\}(?:\.([\p{L}\p{N}_$]+|"[^"]+"|`[^`]+`|\[[^\]]+\]))?/gu;

/** What reading a member of a cube or a view takes. `ownNames` are the names that mean its owner. */
export function memberSource(
  entry: Entry,
  owner: MemberOwner,
  ownNames: readonly string[],
): MemberSource {
  return {
    entry,
    builder: owner.builder,
    dataset: owner.dataset,
    isCalendar: owner.lineage.some((one) => one.flag('calendar') === true),
    read: (text) => cubeSql(text, owner, ownNames),
    member: (path) => lookUp(path, owner, ownNames).element,
    grouping: (path) => groupingOf(lookUp(path, owner, ownNames)),
  };
}

/** The SQL of a member or a join. `ownNames` mean the cube itself: its own, and an ancestor's. */
export function cubeSql(written: string, owner: MemberOwner, ownNames: readonly string[]): Snippet {
  const { dataset, peers, builder } = owner;
  const { dialect } = builder;
  const text = withoutContext(owner.relations.render(written));
  if (/\.sql\(\)\s*\}/.test(text))
    unsupported("Its SQL holds the query of a cube, which only a cube's own sql can.");
  if (dataset && /^\w+$/.test(text)) return datasetSql(text, dataset, dialect);

  const split = splitTemplate(text, REFERENCE, ([whole, brace, path = '', column]): Snippet => {
    if (brace !== undefined) return [brace];
    const name = path.split('.').at(-1) ?? '';
    const table = column === undefined ? undefined : ownerNamed(name, owner, ownNames)?.dataset;
    if (table && column !== undefined) return columnOf(column, table, dialect);
    if (column !== undefined && name === path && owner.members.get(name) === undefined)
      unsupported(peers.missing(name));
    const found = lookUp(path, owner, ownNames);
    const element =
      found.grain === undefined
        ? found.element
        : formulaPart(
            'dimension',
            `${found.element.name} (by ${found.grain})`,
            groupingOf(found),
            builder,
          );
    return [{ element }, whole.slice(whole.indexOf('}') + 1)];
  });
  return resolveNames(split, dialect, (column, qualifier) => {
    const other =
      qualifier === undefined ? undefined : ownerNamed(qualifier, owner, ownNames)?.dataset;
    return other ? [{ dataset: other, column }] : dataset && columnsOf(dataset)(column, qualifier);
  });
}

/** A member as lists name it: `status`, `CUBE.status` or `orders.users.city`. */
export function memberAt(path: string, cube: Cube): Element {
  return lookUp(
    path,
    cube,
    cube.lineage.map(({ name }) => nameKey(name)),
  ).element;
}

interface Found {
  readonly element: Element;
  readonly grain?: string;
}

/** A path may also end in a granularity: `created_at.month`. */
function lookUp(path: string, owner: MemberOwner, ownNames: readonly string[]): Found {
  const [name = '', before = 'CUBE', earlier = 'CUBE'] = withoutBraces(path).split('.').reverse();
  const holder = ownerNamed(before, owner, ownNames);
  const date = holder?.members.get(name)
    ? undefined
    : ownerNamed(earlier, owner, ownNames)?.members.get(before);
  if (date?.dataType === 'datetime' && /^\w+$/.test(name)) return { element: date, grain: name };
  return { element: (holder ?? unsupported(owner.peers.missing(before))).members.need(name) };
}

function groupingOf({ element, grain }: Found): string {
  const reference = printReference(element.name);
  return grain === undefined ? reference : `DATETRUNC('${grain}', ${reference})`;
}

function ownerNamed(
  name: string,
  owner: MemberOwner,
  ownNames: readonly string[],
): MemberOwner | undefined {
  return name === 'CUBE' || name === 'TABLE' || ownNames.includes(nameKey(name))
    ? owner
    : owner.peers.get(name);
}

/** SQL with our own placeholders for the contexts of Cube's: a query's filters, and who asks. */
export function withoutContext(written: string): string {
  const text = withUserCalls(written);
  const context =
    /(?<=\{\s*)(?:SECURITY_CONTEXT|USER_CONTEXT|SQL_UTILS|securityContext|security_context|userAttributes)\b|\bCOMPILE_CONTEXT\b|\bUNSET_ENV_VAR\.\w+/.exec(
      text,
    )?.[0];
  return context === undefined
    ? withQueryFilters(text)
    : unsupported(`Its SQL uses ${context} in a way that only Cube can compute.`);
}
