import { tick } from '../../formula/time-limit';
import type { Column } from '../../plan/tree/expressions';
import type { Paging } from '../../plan/planned';
import type { Expr } from '../tree/expression';
import type { Join, Ordering, Source } from '../tree/statement';

/** A query of the WITH clause, as later queries see it. */
export interface Relation {
  readonly source: Source;
  /** Undefined for a column that it does not have. */
  read(column: Column): Expr | undefined;
}

/** A SELECT that is being put together. Each node of a plan adds to its input's, as long as SQL allows. */
export class Draft {
  from?: Source;
  readonly joins: Join[] = [];
  readonly where: Expr[] = [];
  /** Present once it aggregates. */
  grouping?: { readonly keys: readonly Expr[]; readonly keepsEmpty: boolean };
  readonly having: Expr[] = [];
  hasWindows = false;
  orderBy: readonly Ordering[] = [];
  paging?: Paging;
  values = new Map<Column, Expr>();
  relations: Relation[] = [];

  /** `name` is what it is called if it becomes a query of the WITH clause. */
  constructor(
    public name: string,
    relation?: Relation,
  ) {
    this.from = relation?.source;
    if (relation) this.relations.push(relation);
  }

  /** Whether its rows are still those of its FROM and WHERE clauses. */
  get isPlain(): boolean {
    return this.from !== undefined && !this.grouping && !this.hasWindows && !this.paging;
  }

  /** Whether a source in its FROM clause has this alias. */
  hasAlias(alias: string): boolean {
    return this.from?.alias === alias || this.joins.some(({ source }) => source.alias === alias);
  }

  /** Makes it aggregate, after which only these values can be read. */
  group(name: string, values: Map<Column, Expr>, grouping: Draft['grouping']): void {
    this.name = name;
    this.values = values;
    this.grouping = grouping;
    this.relations = [];
    this.hasWindows = false;
  }

  read(column: Column): Expr | undefined {
    tick(this.relations.length);
    let value = this.values.get(column);
    for (const relation of this.relations) value ??= relation.read(column);
    return value;
  }
}
