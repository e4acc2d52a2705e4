/** How an engine reads SQL text, as far as it matters for finding names and meanings in it. */
export interface Syntax {
  /** The quotes that open a name. The first is the one to write. */
  readonly nameQuotes: string;
  /** Its string literals. Default: single quotes, doubled to escape. */
  readonly strings?: RegExp;
  /** Where a backslash escapes the next character. */
  readonly backslash?: 'strings' | 'stringsAndNames';
  /** It takes a word processor's quotes and minus sign for the plain ones. */
  readonly typographic?: boolean;
  /** What starts a comment to the end of the line, besides `--`. */
  readonly comment?: RegExp;
  /** The case in which it stores a name that has no quotes. Default: as written. */
  readonly folds?: 'lower' | 'upper';
  /** Names match in any letter case, with or without quotes. */
  readonly ignoresCase?: boolean;
  /** A table's name may begin with its database, catalog or project. */
  readonly namesDatabase?: boolean;
  /** `address.city` is a field of the column `address`. */
  readonly structs?: boolean;
  /** `payload:address.city` is a path in the column `payload`. */
  readonly variants?: boolean;
  /** `x -> x + 1` is a function. With `orJson`, an arrow may also pick from JSON. */
  readonly lambdas?: 'always' | 'orJson';
  /** For the first, second and third argument: the functions that take a bare unit of time there. */
  readonly unitArguments?: readonly RegExp[];
  /** The functions whose first argument is a type. */
  readonly typeArguments?: RegExp;
  /** A select list and its WHERE do not see the aliases of that list. */
  readonly hidesAliases?: boolean;
  /** `total = a + b` in a select list gives an alias. */
  readonly assignsAliases?: boolean;
  /** A query in a WITH clause sees its own name without the word RECURSIVE. */
  readonly alwaysRecursive?: boolean;
  /** The aggregate that gives the least `{value}` with a `{fraction}` of all values at or below it. */
  readonly discretePercentile?: string;
  /** `/` between whole numbers gives a whole number. */
  readonly truncates?: boolean;
  /** The types that hold any fraction, besides FLOAT and DOUBLE. */
  readonly unboundedTypes?: RegExp;
  /** The functions, operators, types and units that mean something else than their namesakes in formulas. */
  readonly differs?: RegExp;
  /** What only its SQL has. */
  readonly telltales?: RegExp;
}

const ESCAPED = /'(?:[^'\\]|\\[^]|'')*'/.source;
const EITHER_QUOTE = /r(?:'[^']*'|"[^"]*")|b?(?:'(?:[^'\\]|\\[^])*'|"(?:[^"\\]|\\[^])*")/.source;
const LIKE_POSTGRESQL = new RegExp(`e${ESCAPED}|'(?:[^']|'')*'|(?<tag>\\$\\w*\\$)[^]*?\\k<tag>`);
const WITHIN_GROUP = 'PERCENTILE_DISC({fraction}) WITHIN GROUP (ORDER BY {value})';
const ADD_OR_DIFF = '(DATE|TIME|TIMESTAMP)_?(ADD|SUB|DIFF)';

const ROWS = {
  postgresql: {
    nameQuotes: '"',
    strings: LIKE_POSTGRESQL,
    folds: 'lower',
    hidesAliases: true,
    discretePercentile: WITHIN_GROUP,
    // As on Redshift, whose models are read as PostgreSQL's.
    unitArguments: [/^DATE(ADD|DIFF|_?PART|_?TRUNC)$/],
    truncates: true,
    unboundedTypes: /^(NUMERIC|DECIMAL)$/,
  },
  clickhouse: {
    nameQuotes: '"`',
    strings: new RegExp(ESCAPED),
    typographic: true,
    backslash: 'stringsAndNames',
    lambdas: 'always',
    unitArguments: [new RegExp(`^${ADD_OR_DIFF}$`)],
    discretePercentile:
      'if(count({value}) = 0, NULL, arraySort(groupArray({value}))[toUInt64(greatest(1, ceil({fraction} * count({value}))))])',
    // It counts bytes, rounds half to even and lets a NULL spoil a concatenation.
    differs: /^(ROUND|CONCAT|UPPER|LOWER|LENGTH|SUBSTRING|GREATEST|LEAST|DECIMAL)$/,
    telltales:
      /\b(toStartOf\w+|toYYYYMM\w*|toU?Int\d+|toFloat\d+|multiIf|uniqExact|JSONExtract\w+)\s*\(/,
  },
  sqlserver: {
    nameQuotes: '"[',
    strings: /n?'(?:[^']|'')*'/,
    ignoresCase: true,
    namesDatabase: true,
    unitArguments: [/^DATE(ADD|DIFF|DIFF_BIG|PART|NAME|TRUNC|_BUCKET)$/],
    typeArguments: /^(TRY_)?CONVERT$/,
    alwaysRecursive: true,
    hidesAliases: true,
    assignsAliases: true,
    truncates: true,
    // A pattern depends on the collation, and a week turns on Sunday.
    differs: /^(LIKE|WEEK)$/,
    telltales:
      /\b(DATENAME|EOMONTH|TRY_CONVERT)\s*\(|\bAS\s+(NVARCHAR|DATETIME2)\b|\bdbo\]?\.|\(NOLOCK\)/i,
  },
  bigquery: {
    nameQuotes: '`',
    strings: new RegExp(`[rb]?(?:'''[^]*?'''|"""[^]*?""")|${EITHER_QUOTE}`),
    backslash: 'stringsAndNames',
    comment: /#/,
    hidesAliases: true,
    ignoresCase: true,
    namesDatabase: true,
    structs: true,
    unitArguments: [
      /^$/,
      /^((DATE|DATETIME|TIME|TIMESTAMP)_TRUNC|LAST_DAY)$/,
      /^(DATE|DATETIME|TIME|TIMESTAMP)_DIFF$/,
    ],
    discretePercentile:
      'ARRAY_AGG({value} IGNORE NULLS ORDER BY {value})[SAFE_ORDINAL(GREATEST(1, CAST(CEIL({fraction} * COUNT({value})) AS INT64)))]',
    differs: /^(CONCAT|GREATEST|LEAST|TRIM|WEEK)$/,
    telltales:
      /`[^`]+\.[^`]+`|^[a-z]\w*(-\w+)+\.\w+\.\w+$|\b(SAFE_(CAST|DIVIDE)|(TIMESTAMP|DATETIME)_(TRUNC|DIFF|ADD|SUB)|(FORMAT|PARSE)_(DATE|TIMESTAMP)|COUNTIF)\s*\(|\bAS\s+(INT64|FLOAT64)\b|\bDATE_(TRUNC|DIFF)\s*\((?!\s*')[^;]*?,\s*(DAY|WEEK|MONTH|QUARTER|YEAR)\s*\)/i,
  },
  snowflake: {
    nameQuotes: '"',
    strings: new RegExp(`${ESCAPED}|\\$\\$[^]*?\\$\\$`),
    backslash: 'strings',
    comment: /\/\//,
    folds: 'upper',
    discretePercentile: WITHIN_GROUP,
    namesDatabase: true,
    variants: true,
    lambdas: 'always',
    unitArguments: [new RegExp(`^(${ADD_OR_DIFF}|DATE_(PART|TRUNC))$`), /^LAST_DAY$/],
    differs: /^(CONCAT|GREATEST|LEAST)$/,
    telltales:
      /\b(IFF|DIV0\w*|ZEROIFNULL|TRY_TO_\w+|TO_VARCHAR|PARSE_JSON|FLATTEN)\s*\(|\b(TIMESTAMP_[NL]?TZ|QUALIFY)\b|\w:[a-z_][\w.]*::/i,
  },
  databricks: {
    nameQuotes: '`',
    strings: new RegExp(EITHER_QUOTE),
    backslash: 'strings',
    ignoresCase: true,
    namesDatabase: true,
    structs: true,
    variants: true,
    lambdas: 'always',
    unitArguments: [new RegExp(`^${ADD_OR_DIFF}$`)],
    discretePercentile: WITHIN_GROUP,
    // Its DATEDIFF counts whole units, not the boundaries between them.
    differs: /^(CONCAT|DATEDIFF)$/,
    telltales:
      /`[^`.]+`|\b(GET_JSON_OBJECT|COLLECT_(LIST|SET)|TRY_DIVIDE|NAMED_STRUCT)\s*\(|\bLATERAL\s+VIEW\b|\bhive_metastore\./i,
  },
  duckdb: {
    nameQuotes: '"',
    strings: LIKE_POSTGRESQL,
    ignoresCase: true,
    namesDatabase: true,
    structs: true,
    lambdas: 'orJson',
    discretePercentile: WITHIN_GROUP,
    // Its DATEDIFF in weeks counts spans of seven days.
    differs: /^DATEDIFF WEEK$/,
    telltales:
      /\b(READ_(PARQUET|CSV|JSON)\w*|STR[FP]TIME|LIST_(TRANSFORM|FILTER|CONTAINS)|EPOCH_MS)\s*\(/i,
  },
} satisfies Record<string, Syntax>;

export type SqlDialect = keyof typeof ROWS;

export const SYNTAX: Readonly<Record<SqlDialect, Syntax>> = ROWS;

/** The first piece of SQL that belongs to another engine than PostgreSQL, and that engine. */
export function foreignSyntax(sql: string): { text: string; dialect: SqlDialect } | undefined {
  const code = sql.replace(/'(?:[^']|'')*'|--.*/g, "''").slice(0, 10_000);
  for (const [dialect, { telltales }] of Object.entries(SYNTAX)) {
    const text = telltales?.exec(code)?.[0];
    if (text !== undefined) return { text, dialect: dialect as SqlDialect };
  }
  return undefined;
}
