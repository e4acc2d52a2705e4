import {
  CORE_SCHEMA,
  EVENT_ID,
  getScalarValue,
  SCALAR_STYLE,
  type AliasEvent,
  type Event,
  type ScalarEvent,
} from 'js-yaml';
import type { Diagnostic, SourceLocation } from '../../model/diagnostic';
import { isErrorValue } from '../files/error-value';
import { InputError } from '../files/input-error';
import type { SizeBudget } from '../files/size-budget';
import { faultInUnquoted } from './pasted-faults';
import type { DocumentNode, MapEntry, ScalarNode } from './source-document';

const MAX_DEPTH = 200;

interface Anchored {
  readonly node: DocumentNode;
  /** The characters it would take, and the levels it would nest, if it were written out. */
  readonly size: number;
  readonly depth: number;
}

/** Builds trees from the parser's events. An alias shares its node, and is only charged for. */
export class NodeBuilder {
  readonly diagnostics: Diagnostic[] = [];
  readonly #anchors = new Map<string, Anchored>();
  readonly #pasted = new Set<string>();
  readonly #isJson: boolean;
  #next = 0;
  #offset = 0;
  #size = 0;
  #deepest = 0;

  constructor(
    private readonly text: string,
    private readonly events: readonly Event[],
    private readonly locate: (offset: number) => SourceLocation,
    private readonly budget: SizeBudget,
  ) {
    this.#isJson = /^\s*[{[]\s*["“”„‘«{[]/.test(text);
  }

  roots(): DocumentNode[] {
    const roots: DocumentNode[] = [];
    while (this.events[this.#next++]?.type === EVENT_ID.DOCUMENT) {
      this.#anchors.clear();
      while (!this.ends()) roots.push(this.node(0));
    }
    return roots;
  }

  private ends(): boolean {
    const ends = (this.events[this.#next]?.type ?? EVENT_ID.POP) === EVENT_ID.POP;
    if (ends) this.#next++;
    return ends;
  }

  private node(depth: number): DocumentNode {
    const event = this.events[this.#next++];
    if (event === undefined || !('anchorStart' in event))
      throw new TypeError('The YAML parser ended a collection early.');
    if (event.type === EVENT_ID.ALIAS) return this.alias(event, depth);

    const before = { size: this.#size, deepest: this.#deepest };
    this.#size += 2 * (depth + 1);
    this.#deepest = depth;
    let node: DocumentNode;
    if (event.type === EVENT_ID.SCALAR) node = this.scalar(event);
    else if (event.type === EVENT_ID.MAPPING) node = this.map(event.start, depth + 1);
    else node = this.list(event.start, depth + 1);
    if (event.anchorStart >= 0) {
      const anchored = { node, size: this.#size - before.size, depth: this.#deepest - depth };
      this.#anchors.set(this.text.slice(event.anchorStart, event.anchorEnd), anchored);
    }
    this.#deepest = Math.max(this.#deepest, before.deepest);
    return node;
  }

  private alias({ anchorStart, anchorEnd }: AliasEvent, depth: number): DocumentNode {
    const anchored = this.#anchors.get(this.text.slice(anchorStart, anchorEnd));
    const here = (): SourceLocation => this.locate(anchorStart - 1);
    if (anchored === undefined) {
      throw new InputError(
        here(),
        'This alias names no anchor that ends above it.',
        'Define the anchor first, or put text that starts with * in quotes.',
      );
    }
    this.#size += anchored.size;
    this.#deepest = Math.max(this.#deepest, depth + anchored.depth);
    if (this.#deepest > MAX_DEPTH)
      throw new InputError(
        here(),
        `Aliases nest deeper than the limit of ${MAX_DEPTH} levels.`,
        'Flatten what they repeat.',
      );
    this.budget.spend(anchored.size, 'With its aliases expanded, the model', here);
    return anchored.node;
  }

  private scalar(event: ScalarEvent): ScalarNode {
    const text = getScalarValue(this.text, event);
    const offset = (this.#offset = event.valueStart < 0 ? this.#offset : event.valueStart);
    this.#size += text.length;
    if (event.style === SCALAR_STYLE.DOUBLE_QUOTED && /[\0\p{Surrogate}]/u.test(text))
      this.report(
        offset,
        'This text holds a character that cannot be stored.',
        'Remove the \\0 or the half of a surrogate pair.',
      );
    const tag = event.tagStart < 0 ? '' : this.text.slice(event.tagStart, event.tagEnd);
    if (/^![^!<]/.test(tag))
      this.report(
        event.tagStart,
        'YAML tags are not supported.',
        'Write the value itself, in quotes if it starts with "!".',
      );
    const isPlain = event.style === SCALAR_STYLE.PLAIN && tag !== '!!str';
    if (isPlain) this.checkUnquoted(text, offset);
    return { kind: 'scalar', offset, text, value: isPlain ? plainValue(text) : text };
  }

  /** A pasted text has the same fault all over, so each is reported once. */
  private checkUnquoted(text: string, offset: number): void {
    const isValue = /: +$/.test(this.text.slice(Math.max(0, offset - 40), offset));
    const fault = faultInUnquoted({ text, isJson: this.#isJson, isValue });
    if (fault === undefined || this.#pasted.has(fault.message)) return;
    this.#pasted.add(fault.message);
    this.diagnostics.push({ ...fault, location: this.locate(offset) });
  }

  /** YAML takes a pasted `#REF!` for a comment, which leaves its key without a value. */
  private checkEmpty(offset: number): void {
    const [, comment = ''] = /^[^:\n]*: +(#.*)/.exec(this.text.slice(offset, offset + 200)) ?? [];
    if (isErrorValue(comment.trim()))
      this.diagnostics.push({
        severity: 'warning',
        message: `${comment.trim()} is the error of a spreadsheet, so this key has no value.`,
        suggestion: 'Write what it stood for.',
        location: this.locate(offset),
      });
  }

  private list(offset: number, depth: number): DocumentNode {
    const items: DocumentNode[] = [];
    this.#offset = offset;
    while (!this.ends()) items.push(this.node(depth));
    return { kind: 'list', offset, items };
  }

  private map(offset: number, depth: number): DocumentNode {
    const entries = new Map<string, MapEntry>();
    const merged: DocumentNode[] = [];
    this.#offset = offset;
    while (!this.ends()) {
      const key = this.node(depth);
      const node = this.node(depth);
      if (node.kind === 'scalar' && node.value === null) this.checkEmpty(key.offset);
      const earlier = key.kind === 'scalar' ? entries.get(key.text) : undefined;
      if (key.kind !== 'scalar') {
        this.report(
          key.offset,
          'A key must be plain text.',
          'Put text that starts with { or [ in quotes.',
        );
      } else if (earlier) {
        const { line = 0 } = this.locate(earlier.offset);
        this.report(
          key.offset,
          `The key "${key.text}" is a duplicate of the one on line ${line}.`,
          'Remove one of the two.',
        );
      } else if (key.text === '<<' && this.text[key.offset + 2]?.match(/[:\s]/)) {
        merged.push(...(node.kind === 'list' ? node.items : [node]));
      } else entries.set(key.text, { offset: key.offset, node });
    }
    for (const source of merged) {
      if (source.kind !== 'map')
        this.report(
          offset,
          'Only mappings can be merged with "<<".',
          'Name the anchor of a mapping.',
        );
      else
        for (const [key, entry] of source.entries) if (!entries.has(key)) entries.set(key, entry);
    }
    return { kind: 'map', offset, entries };
  }

  private report(offset: number, message: string, suggestion: string): void {
    this.diagnostics.push({
      severity: 'error',
      message,
      suggestion,
      location: this.locate(offset),
    });
  }
}

/** YAML 1.2's reading, except that digits which a number would lose (`007`, a long code) stay text. */
function plainValue(text: string): ScalarNode['value'] {
  const { value } = CORE_SCHEMA.resolveImplicitScalarTag(text);
  if (value === null || typeof value === 'boolean') return value;
  if (typeof value !== 'number' || !Number.isFinite(value) || /^[+-]?0[\dxo]/.test(text))
    return text;
  return /^-?\d+$/.test(text) && String(value) !== text ? text : value;
}
