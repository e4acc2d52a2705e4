import type { Expression, Reference } from '../../formula/ast';
import { GRAINS, isTemporal, parseGrain } from '../../formula/data-type';
import { conjunctsOf, mapChildren, referencesOf } from '../../formula/walk';
import type { Dimension, Field, VersionGraph } from '../../model/graph';
import { reach } from '../../model/joins/reach';
import { mention, mentionFirst } from '../../model/kinds';
import type { Grouping } from '../../model/measures/measure-tree';
import type { PlanContext } from '../context';
import { isListed, type Scope, type TimeStep } from '../measures/scope';
import { Refusal, refuse } from '../refusal';
import { METRIC_TIME, type Key, type Request } from '../request';
import { primaryDateOf, type DatedTable, fieldsIn } from '../rows/dated-table';
import { call, text } from '../tree/expressions';
import { isRegular, liesWithin, resolveGrain, standardGrain, type DateGrain } from './grains';

/**
 * The date that a scope's shifts and windows run over in one table. A measure's own date comes
 * first, then the one date that has a granularity, then the table's primary date. Where the request
 * says nothing of that either, it is the one date that the request does name.
 */
export function findTimeline(
  source: DatedTable,
  { steps, request, totalOf }: Scope,
  context: PlanContext,
): Timeline {
  const [step] = steps.filter((one): one is TimeStep => one.kind !== 'unfilter');
  const keys = [...(step?.keys ?? request.keys), ...(step?.totalOf ?? totalOf)];
  const along = ({ field, role }: Grouping): Timeline | undefined =>
    field?.kind === 'dimension' ? new Timeline(field, role, source, context) : undefined;
  const asked =
    context.graph.conventions.windows === 'query_date' && !source.date
      ? queryDate(keys, request, context.graph)
      : undefined;
  const ofQuery = asked && along({ field: asked.field ?? primaryDateOf(source), role: asked.role });
  if (ofQuery) return ofQuery;
  const grouped = theOne(
    keys.filter(({ grain, role }) => grain !== undefined && role === undefined),
  );
  const stated = along({ field: source.date }) ?? along(grouped);
  if (stated) return stated;

  const primary = along({ field: primaryDateOf(source) });
  const conditions = request.filters.flatMap(({ condition }) => conjunctsOf(condition));
  const isEnough =
    step?.kind === 'window' && step.window.kind === 'running' && !keys.some(({ grain }) => grain);
  if (
    primary &&
    (isEnough ||
      keys.some((key) => primary.hasKey(key)) ||
      conditions.some((one) => primary.inTermsOfDate(one)))
  )
    return primary;

  const isDate = ({ field }: Grouping): boolean =>
    field !== undefined && isTemporal(field.dataType);
  const filtered = conditions
    .flatMap(referencesOf)
    .map(({ name, role }) => ({ field: context.graph.dimensions.get(name), role }));
  return (
    along(theOne(keys.filter(isDate))) ??
    along(theOne(filtered.filter(isDate))) ??
    primary ??
    refuse(
      `${step ? mentionFirst(step.owner) : 'It'} needs a date, and ${mention(source.table)} has no primary date.`,
      step?.owner,
    )
  );
}

/** The date that a request has a granularity or a range of. */
export function queryDate(
  keys: readonly Key[],
  { ranges, filters }: Request,
  graph: VersionGraph,
): Grouping | undefined {
  const filtered = fieldsIn(
    [...(ranges ?? filters.map(({ condition }) => condition))],
    undefined,
    graph,
  );
  return (
    keys.find(({ grain }) => grain !== undefined) ??
    filtered.find(({ field }) => field === undefined || isTemporal(field.dataType))
  );
}

/** Whether a key on a window's date can stand for its periods. By convention that takes a granularity. */
export function marksPeriods({ grain }: Key, { graph }: PlanContext): boolean {
  return grain !== undefined || graph.conventions.windows !== 'query_date';
}

function theOne(groupings: readonly Grouping[]): Grouping {
  const [{ field, role } = {}] = groupings;
  return groupings.every((other) => isListed(other, [{ field, role }])) ? { field, role } : {};
}

/** A date of a table's rows, and what is worked out from it and nothing else, as a year is. */
export class Timeline {
  /** The one node that stands for the date in what `inTermsOfDate` gives. */
  readonly reference: Reference;

  constructor(
    readonly date: Dimension,
    readonly role: string | undefined,
    readonly source: DatedTable,
    private readonly context: PlanContext,
  ) {
    this.reference = { kind: 'reference', name: date.name, role };
  }

  /** A formula with its derived fields written out, if it then names the date and nothing else. */
  inTermsOfDate(formula: Expression): Expression | undefined {
    const written = this.writeOut(formula, undefined);
    const references = referencesOf(written);
    return references.length > 0 && references.every((one) => one === this.reference)
      ? written
      : undefined;
  }

  hasKey(key: Key): boolean {
    return this.keyDate(key) !== undefined;
  }

  /** The length of the periods that these keys mark out, if they do: a week may straddle two months. */
  periodGrain(keys: readonly Key[]): DateGrain | undefined {
    const grains = keys.map((key) => this.grainOf(key));
    const day = standardGrain('day');
    // What has no grain of its own, such as a month's number, is taken to last for a day at least.
    return grains.find(
      (grain) => grain !== undefined && grains.every((other) => liesWithin(grain, other ?? day)),
    );
  }

  /** A window that is defined by a granularity has no one value for a longer period. */
  requireFineEnough(step: TimeStep, grain: DateGrain): void {
    const own = step.kind === 'window' ? step.owner.definition.granularity : undefined;
    const coarsest =
      own && GRAINS.findLast((unit) => unit === own || unit === this.date.definition.granularity);
    if (
      coarsest &&
      !(
        isRegular(grain) &&
        grain.count === 1 &&
        GRAINS.indexOf(grain.unit) <= GRAINS.indexOf(coarsest)
      )
    )
      this.refuse(
        step,
        `defined by ${coarsest}, so it has no one value for a ${grain.name}`,
        `the granularity ${coarsest}`,
      );
  }

  refuse(
    { owner, kind }: Pick<TimeStep, 'owner' | 'kind'>,
    cause: string,
    remedy: string,
    lacksPeriods = false,
  ): never {
    const { name } = this.date;
    const message = `${mentionFirst(owner)} is a ${kind} over "${name}", ${cause}. Group by "${name}" with ${remedy}.`;
    throw new Refusal(
      [{ code: 'SQL_GENERATION_FAILED', message, element: owner.name }],
      lacksPeriods,
    );
  }

  private keyDate({ field, role }: Key): Expression | undefined {
    return this.inTermsOfDate({ kind: 'reference', name: field?.name ?? METRIC_TIME, role });
  }

  private grainOf(key: Key): DateGrain | undefined {
    const { graph } = this.context;
    const value = this.keyDate(key);
    if (key.part)
      return key.part === 'year' && value === this.reference ? standardGrain('year') : undefined;
    if (value === this.reference) {
      if (key.grain !== undefined) return resolveGrain(graph, this.date, key.grain);
      return this.date.dataType === 'date' ? standardGrain('day') : undefined;
    }
    if (value?.kind !== 'call' || value.args.at(-1) !== this.reference) return undefined;
    const [unit] = value.args;
    if (value.name === 'YEAR') return standardGrain('year');
    if (value.name !== 'DATETRUNC' || unit?.kind !== 'text') return undefined;
    const standard = parseGrain(unit.value);
    const own = standard ? standardGrain(standard) : resolveGrain(graph, this.date, unit.value);
    const asked = key.grain === undefined ? own : resolveGrain(graph, key.field, key.grain);
    return liesWithin(own, asked) ? asked : undefined;
  }

  private writeOut(given: Expression, inheritedRole: string | undefined): Expression {
    return this.context.budget.descend(() => {
      const node = this.context.parameters.fill(given);
      if (node.kind === 'calculation') return node;
      if (node.kind !== 'reference')
        return mapChildren(node, (child) => this.writeOut(child, inheritedRole));
      const role = node.role ?? inheritedRole;
      const field =
        this.context.graph.element(node.name) ??
        (node.name === METRIC_TIME ? primaryDateOf(this.source) : undefined);
      if (field === undefined || field.kind === 'measure') return node;
      if (isListed({ field, role }, [{ field: this.date, role: this.role }])) return this.reference;
      const formula = this.formulaOf(field, role);
      if (formula === undefined) return node;
      const value = this.writeOut(formula, role);
      const isCut = formula.kind === 'call' && formula.name === 'DATETRUNC';
      return field.dataType === 'date' && this.date.dataType !== 'date' && !isCut
        ? call('DATETRUNC', text('day'), value)
        : value;
    });
  }

  /** A derived field's formula, unless it belongs to a table in which the date's name means another date. */
  private formulaOf(field: Field, role: string | undefined): Expression | undefined {
    const reached = reach(this.source.table, field, role);
    const { table, value } = reached.ok ? reached.binding : {};
    if (value?.kind !== 'formula' || field.problem !== undefined) return undefined;
    const [own, there] = [
      reach(this.source.table, this.date, this.role),
      table && reach(table, this.date),
    ];
    return there?.ok && own.ok && there.binding !== own.binding ? undefined : value.expression;
  }
}
