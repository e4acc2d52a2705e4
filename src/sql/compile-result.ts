import type { Grain, ValueType } from '../formula/data-type';
import type { Connection, DataMart, Element, FactTable, Relationship } from '../model/graph';
import type { Actor } from '../model/policies/actor';
import type { DialectName } from '../model/vocabulary';
import type { Refused } from '../plan/refusal';
import type { RollupState } from '../plan/rollups/rollup';
import type { GivenParameters } from '../plan/parameters';
import type { DateRangeUsed } from '../plan/planned';

/** SQL that returns the right rows, or the reasons why there is none. Compiling never throws on bad input. */
export type CompileResult = CompiledSql | Refused;

export interface CompiledSql {
  readonly ok: true;
  readonly sql: string;
  readonly dialect: DialectName;
  readonly columns: readonly ResultColumn[];
  readonly connection?: Connection;
  readonly factTables: readonly FactTable[];
  /** The relationships that the statement joins along. */
  readonly joins: readonly Relationship[];
  /** What an ad hoc query names, in its filters and order too. */
  readonly elements: readonly Element[];
  /** What its author may not have meant, such as filters that contradict each other. */
  readonly warnings: readonly string[];
  /** The marts whose tables it reads in place of source rows. */
  readonly rollups: readonly DataMart[];
  /** The dates that the query's ranges came to. */
  readonly dateRanges: readonly DateRangeUsed[];
  /** Whether the last row is the total. */
  readonly hasTotal: boolean;
  /** The logical plan, when it was asked for. */
  readonly plan?: string;
}

export interface ResultColumn {
  /** As the engine returns it, so shortened where the engine needs that. */
  readonly name: string;
  readonly dataType: ValueType;
  /** Absent for `fact`, `metric_time` and the columns that pivoting adds. */
  readonly element?: Element;
  readonly role?: string;
  readonly granularity?: Grain;
  /** In place of `granularity`: the name of a fiscal grain, or of one of the model's own. */
  readonly grain?: string;
  /** `previous period` or `previous year`, for a measure's value in that. */
  readonly comparison?: string;
}

export interface CompileOptions {
  /** Default: that of the connection. */
  readonly dialect?: DialectName;
  /** Who asks. Default: someone with no groups and no attributes. */
  readonly actor?: Actor;
  /** Applies no policy, and lets a query name private elements. */
  readonly unrestricted?: boolean;
  /** For a query: what is known of each rollup's table. Default: what the model says. */
  readonly rollups?: (mart: DataMart) => RollupState;
  /** The values of the model's parameters. Those in a query come before these. */
  readonly parameters?: GivenParameters;
  /** The milliseconds after which compiling is given up. Default: no limit. */
  readonly maxMs?: number;
  /** Asks for the plan as text. */
  readonly explain?: boolean;
}
