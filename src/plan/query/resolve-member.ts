import { parseDatePart, type DatePart } from '../../formula/data-type';
import { formulaLimits } from '../../formula/limits';
import { parseFormula } from '../../formula/parse-formula';
import { didYouMean, listWords } from '../../formula/suggest';
import { tick } from '../../formula/time-limit';
import type { Element, Measure, Table, VersionGraph, View, ViewMember } from '../../model/graph';
import { allGrainNames, grainNames } from '../../model/grains';
import { formerNameWarning, nameKey } from '../../model/name-index';
import { ownListingOf } from '../../model/policies/listing';
import { publicNames } from '../../model/public-names';
import { METRIC_TIME } from '../request';
import { invalid } from './query-error';

export interface Member {
  /** Absent for `metric_time`. */
  readonly element?: Element;
  readonly role?: string;
  /** The name of a grain, spelled as the model does. */
  readonly grain?: string;
  readonly part?: DatePart;
  /** Set where it was named through a view. */
  readonly viewed?: Viewed;
}

export interface Viewed {
  readonly view: View;
  readonly member: ViewMember;
}

export interface MemberScope {
  readonly graph: VersionGraph;
  /** The query's measures, whose tables settle what a short name means. */
  readonly measures?: readonly Measure[];
  /** Gets each element that is resolved, by what was written for it. */
  readonly named?: Map<string, Element>;
  /** The measures that the query defines, by the keys of their names. */
  readonly own?: ReadonlyMap<string, Measure>;
  /** Lets private elements be named. */
  readonly unrestricted?: boolean;
  /** Collects the members that are named through views. */
  readonly viewed?: Viewed[];
}

/**
 * Reads `Name`, `Role.Name`, `role__name`, `[Role].[Name]` or `View.member`, each with an optional `.month` or
 * `__month`, or a part of a date such as `__extract_dow`. An element's whole name always wins over a reading of its parts.
 */
export function resolveMember(scope: MemberScope, written: string): Member {
  const { graph } = scope;
  const own = scope.own?.size ? scope.own.get(nameKey(written)) : undefined;
  if (own) return { element: own };
  const { maxNameLength } = formulaLimits;
  if (written.length > maxNameLength && graph.element(written) === undefined)
    invalid(
      'UNKNOWN_MEMBER',
      `There is no measure or dimension "${written.slice(0, 60)}…". The name has ${written.length} characters, and the limit is ${maxNameLength} (MEASUREGRAPH_MAX_NAME_LENGTH).`,
      { element: written },
    );
  tick(Math.ceil(written.length / CHARACTERS_PER_STEP));
  const member = withoutGrain(graph, written) ?? byParts(scope, written);
  if (
    member.element?.kind === 'measure' &&
    (member.role ?? member.grain ?? member.part) !== undefined
  ) {
    invalid(
      'INVALID_QUERY',
      `"${member.element.name}" is a measure, so it takes no role or granularity.`,
      { element: member.element.name },
    );
  }
  // A view may show a private element, so what counts there is the element of the view's name, if any.
  const asked = member.viewed
    ? ownListingOf(member.viewed.view, member.viewed.member, graph)
    : member.element;
  if (asked && scope.unrestricted !== true) requirePublic(asked);
  if (member.element) scope.named?.set(written, member.element);
  if (member.viewed) scope.viewed?.push(member.viewed);
  return member;
}

const CHARACTERS_PER_STEP = 50;

/** Reads a name that ends with a grain, or is short for another, or both. */
function byParts(scope: MemberScope, written: string): Member {
  const { graph } = scope;
  const [, base, suffix = ''] = /^(.+)(?:\.|__)([^.]+)$/s.exec(written) ?? [];
  const stem = base !== undefined && isCut(graph, suffix) ? base : undefined;
  const withCut = (member: Member | undefined): Member | undefined => {
    const cut = member && cutNamed(graph, member, suffix);
    return cut && { ...member, ...cut };
  };
  const member =
    (stem === undefined ? undefined : withCut(withoutGrain(graph, stem))) ??
    byShortName(scope, written) ??
    (stem === undefined ? undefined : withCut(byShortName(scope, stem)));
  if (member) return member;
  const near = didYouMean(stem ?? written, publicNames(graph, [METRIC_TIME]));
  return invalid(
    'UNKNOWN_MEMBER',
    `There is no measure or dimension "${written}".${near === undefined ? '' : ` ${near}`}`,
    { element: written },
  );
}

/** A warning for each member that is written with a former name, whatever its role and grain. */
export function formerNamesIn(named: ReadonlyMap<string, Element>): string[] {
  const warnings: string[] = [];
  for (const [written, element] of named) {
    const warning = formerNameIn(written, element);
    if (warning && !warnings.includes(warning)) warnings.push(warning);
  }
  return warnings;
}

function formerNameIn(written: string, element: Element): string | undefined {
  const { name, definition } = element;
  if (definition.formerNames === undefined) return undefined;
  const dotted = (text: string): string => `.${nameKey(text).replace(/__|[[\]]/g, '.')}.`;
  const [used] = [name, ...definition.formerNames]
    .filter((one) => dotted(written).includes(dotted(one)))
    .sort((a, b) => b.length - a.length);
  return used && formerNameWarning(used, element);
}

export function requirePublic({ name, definition }: Element): void {
  if (definition.private)
    invalid(
      'INVALID_QUERY',
      `"${name}" is private: other elements may use it, but a query cannot.`,
      { element: name },
    );
}

/** The grain or the part of a date that a word names for a member. */
export function cutNamed(
  graph: VersionGraph,
  { element }: Member,
  word: string,
): Member | undefined {
  const grain = grainNames(graph, element?.kind === 'dimension' ? element : undefined).find(
    (name) => nameKey(name) === nameKey(word),
  );
  const part = parseDatePart(/^extract_(.+)$/i.exec(word)?.[1] ?? '');
  return grain !== undefined ? { grain } : part && { part };
}

/** Whether a word names a grain or a part for any member. */
function isCut(graph: VersionGraph, word: string): boolean {
  return (
    cutNamed(graph, {}, word) !== undefined ||
    allGrainNames(graph).some((name) => nameKey(name) === nameKey(word))
  );
}

function withoutGrain(graph: VersionGraph, written: string): Member | undefined {
  const element = graph.element(written);
  const viewed = inView(graph, written);
  // An element that only lists a view's member under its name is that member.
  const isViewed =
    viewed &&
    (!element ||
      element === viewed.member.element ||
      (element.references.length === 1 && element.references[0] === viewed.member.element));
  if (isViewed)
    return { element: viewed.member.element, role: viewed.member.definition.role, viewed };
  if (element) return { element };
  if (written.toLowerCase() === METRIC_TIME) return {};

  const reference = written.startsWith('[') ? parseFormula(written).expression : undefined;
  if (reference?.kind === 'reference') {
    const named = graph.element(reference.name);
    return named && { element: named, role: reference.role };
  }
  for (const { index, 0: separator } of written.slice(0, 1000).matchAll(/\.|__/g)) {
    tick();
    const named = graph.element(written.slice(index + separator.length));
    if (named) tick(graph.relationships.length);
    const role = nameKey(written.slice(0, index));
    const relationship =
      named &&
      graph.relationships.find((step) => step.role !== undefined && nameKey(step.role) === role);
    if (relationship) return { element: named, role: relationship.role };
  }
  return undefined;
}

function inView({ views }: VersionGraph, written: string): Viewed | undefined {
  for (const { index, 0: separator } of views.all.length > 0
    ? written.slice(0, 1000).matchAll(/\.|__/g)
    : []) {
    const view = views.get(written.slice(0, index));
    const key = nameKey(written.slice(index + separator.length));
    tick(view?.members.length);
    const member = view?.members.find(({ name }) => nameKey(name) === key);
    if (view && member) return { view, member };
  }
  return undefined;
}

/** `plan` for `subscriptions.plan`, where only one such name exists, or only one in the measures' tables. */
function byShortName({ graph, measures = [] }: MemberScope, written: string): Member | undefined {
  const all = [graph.measures, graph.dimensions, graph.facts].flatMap<Element>((elements) =>
    elements.endingWith(written),
  );
  if (all.length === 0) return undefined;
  tick(all.length + measures.length);
  const tables = new Set<Table | undefined>(measures.flatMap(({ sourceTables }) => sourceTables));
  const own = all.filter(({ bindings }) => bindings.some(({ table }) => tables.has(table)));
  const candidates = own.length > 0 ? own : all;
  if (candidates.length > 1) {
    const names = candidates.slice(0, 10).map(({ name }) => `"${name}"`);
    invalid(
      'UNKNOWN_MEMBER',
      `"${written}" could be ${listWords(names, 'or')}. Give the whole name.`,
      { element: written },
    );
  }
  return candidates[0] && { element: candidates[0] };
}
