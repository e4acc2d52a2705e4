import type { SqlError as Refusal } from '../../../plan/refusal';
import { ObjectType } from 'type-graphql';
import type { DataType, Grain } from '../../../formula/data-type';
import type { DialectName } from '../../../model/vocabulary';
import type * as sql from '../../../sql/compile-result';
import { defineEnum } from '../../schema/define-enum';
import { Optional, Required } from '../../schema/fields';
import { DataMart } from '../marts/data-mart';
import { Element } from '../elements/element';
import { DataTypeEnum, DialectEnum, GrainEnum } from '../enums';
import { FactTable } from '../datasets/fact-table';
import type { Scope } from '../model-object';
import { Relationship } from '../datasets/relationship';
import { Json } from '../scalars';
import { viewOf, viewsOf } from '../view-of';
import { isAdHoc } from '../../../model/measures/ad-hoc-measures';
import { describeColumn } from '../../../sql/describe-column';
import { DisplayFormat } from '../elements/display-format';

export const DATE_RANGES = "The dates that the query's ranges came to.";

@ObjectType({ description: 'The dates that a range came to.' })
export class DateRange {
  @Required(() => String, 'The date member, as the query names it.')
  readonly member!: string;

  @Required(() => String, 'The first day or moment.')
  readonly from!: string;

  @Required(() => String, 'The last day or moment, which is included.')
  readonly to!: string;
}

@ObjectType({
  description: 'SQL that returns the right rows, or the reasons why there is none.',
})
export class SqlResult {
  readonly #compiled?: sql.CompiledSql;

  @Required(() => [SqlError], 'Why there is no SQL. Empty when there is.')
  readonly errors: readonly SqlError[];

  constructor(
    result: sql.CompileResult,
    private readonly scope: Scope,
  ) {
    this.#compiled = result.ok ? result : undefined;
    this.errors = result.ok ? [] : result.errors;
  }

  @Optional(() => String, 'One SELECT statement. Null when there are errors.')
  get sql(): string | undefined {
    return this.#compiled?.sql;
  }

  @Required(
    () => [String],
    'What the author may not have meant, such as filters that contradict each other.',
  )
  get warnings(): readonly string[] {
    return this.#compiled?.warnings ?? [];
  }

  @Optional(() => DialectEnum, 'The dialect that it is written in. Null when there are errors.')
  get dialect(): DialectName | undefined {
    return this.#compiled?.dialect;
  }

  @Required(() => [SqlColumn], 'The columns that it returns, in order.')
  get columns(): SqlColumn[] {
    return (this.#compiled?.columns ?? []).map((column) => {
      const { element, dataType, grain, granularity } = column;
      const {
        kind,
        lowerIsBetter = false,
        drill = [],
        ...rest
      } = describeColumn(column, this.scope.graph);
      return {
        ...column,
        ...rest,
        isMeasure: kind === 'measure',
        lowerIsBetter,
        drill,
        grainName: grain ?? granularity,
        dataType: dataType === 'unknown' ? undefined : dataType,
        element: element && !isAdHoc(element) ? viewOf(element, this.scope) : undefined,
      };
    });
  }

  @Required(() => [DateRange], DATE_RANGES)
  get dateRanges(): readonly DateRange[] {
    return this.#compiled?.dateRanges ?? [];
  }

  @Required(() => Boolean, 'Whether its last row is the total.')
  get hasTotal(): boolean {
    return this.#compiled?.hasTotal ?? false;
  }

  @Required(() => [FactTable], 'The fact tables that it reads.')
  get factTables(): FactTable[] {
    return viewsOf(this.#compiled?.factTables ?? [], this.scope);
  }

  @Required(() => [DataMart], 'The marts whose tables it reads in place of source rows.')
  get rollups(): DataMart[] {
    return viewsOf(this.#compiled?.rollups ?? [], this.scope);
  }

  @Required(() => [Relationship], 'The relationships that it joins along.')
  get joins(): Relationship[] {
    return viewsOf(this.#compiled?.joins ?? [], this.scope);
  }
}

@ObjectType({ description: 'A column that a statement returns.' })
export class SqlColumn {
  @Required(() => String, 'As the engine returns it, so shortened where the engine needs that.')
  readonly name!: string;

  @Optional(() => DataTypeEnum, 'Null when it is not known.')
  readonly dataType?: DataType;

  @Optional(
    () => Element,
    'The element behind it. Null for `fact`, `metric_time`, a measure of the query and the columns that pivoting adds.',
  )
  readonly element?: Element;

  @Optional(() => String, 'The role that the element is reached through.')
  readonly role?: string;

  @Optional(() => GrainEnum, 'The grain that a date is cut to, where that is a standard one.')
  readonly granularity?: Grain;

  @Optional(() => String, 'The name of the grain that a date is cut to, whatever its kind.')
  readonly grainName?: string;

  @Required(() => Boolean, 'Whether it holds the values of a measure.')
  readonly isMeasure!: boolean;

  @Optional(() => String, "Its element's name for display.")
  readonly title?: string;

  @Optional(() => String, 'The function of a measure that is one aggregate, such as `SUM`.')
  readonly aggregation?: string;

  @Optional(() => DisplayFormat, 'How to show its values.')
  readonly format?: DisplayFormat;

  @Required(() => Boolean, 'Whether a fall is good, as for a cost.')
  readonly lowerIsBetter!: boolean;

  @Optional(() => String, "`previous period` or `previous year`, for a measure's value in that.")
  readonly comparison?: string;

  @Required(() => [String], 'What to group by to see more detail, as a query names it.')
  readonly drill!: readonly string[];
}

export const SQL_ERRORS: Record<Refusal['code'], string> = {
  SQL_GENERATION_FAILED: 'The model cannot answer it.',
  INVALID_QUERY: 'The query is malformed.',
  INVALID_FILTER: "A filter's operator or values do not fit its member.",
  UNKNOWN_MEMBER: 'The query names something that the model lacks.',
};

const SqlErrorCodeEnum = defineEnum('SqlErrorCode', 'Why there is no SQL.', SQL_ERRORS);

@ObjectType({ description: 'One reason why there is no SQL.' })
export class SqlError implements Refusal {
  @Required(() => SqlErrorCodeEnum, 'The kind of fault.')
  readonly code!: Refusal['code'];

  @Required(() => String, 'The element and the cause, and what to try where that is known.')
  readonly message!: string;

  @Optional(() => String, 'The name of the element at fault.')
  readonly element?: string;

  @Optional(
    () => Json,
    'For `INVALID_FILTER`: `dimension`, `dimension_type`, `valid_operators` or `provided_values`.',
  )
  readonly details?: Refusal['details'];
}
