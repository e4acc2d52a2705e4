export interface FormulaLimits {
  /** The size of one formula's text, in UTF-8 bytes. */
  maxBytes: number;
  /** How deep parentheses, calls and CASE may nest in one formula. */
  maxNesting: number;
  /** The size of a formula with its references expanded, in SQL or a dependency tree. */
  maxExpandedNodes: number;
  /** The text of one statement, at a byte a character. */
  maxSqlBytes: number;
  /** The measures and dimensions that one query names. */
  maxQueryMembers: number;
  /** The time for writing one statement in a server, which answers nobody else meanwhile. */
  maxCompileMs: number;
  /** The characters of a name in a query, unless an element has that very name. */
  maxNameLength: number;
}

/** The limits in force in this process. Settings replace them once, at start. */
export const formulaLimits: FormulaLimits = {
  maxBytes: 64 * 1024,
  maxNesting: 200,
  maxExpandedNodes: 100_000,
  maxSqlBytes: 32 * 1024 * 1024,
  maxQueryMembers: 10_000,
  maxCompileMs: 150,
  maxNameLength: 2000,
};

/** A level of nesting is a few nodes of the tree, and references add their own levels. */
const DEPTH_PER_NESTING = 4;

/** How deep a formula may nest with its references expanded. */
export function maxExpandedDepth(): number {
  return formulaLimits.maxNesting * DEPTH_PER_NESTING;
}
