import { LRUCache } from 'lru-cache';
import { bindGraph } from '../bind-model';
import type { VersionGraph } from '../graph';
import { bindingOf, NOBODY, type Actor } from './actor';
import { applyMasks } from './apply-masks';
import { hideCachedColumns, hideParts } from './hide-parts';
import { restrictionsOf, type Restrictions } from './restrictions';
import { once, type Steps } from '../../slices/steps';

/** A version as the actors have it whom the same policies bind. */
export class Access {
  constructor(
    /** The version with all its parts, in which the policies and their rules are bound. */
    readonly whole: VersionGraph,
    readonly restrictions: Restrictions,
  ) {}

  readonly #visible = once(() => hideParts(this.whole, this.restrictions.hidden));
  readonly bindCatalog = once(() => this.#catalog());
  readonly bindGraph = once(() => this.#graph());

  /** What they are shown: nothing that is hidden, and no policy. */
  get catalog(): VersionGraph {
    return this.bindCatalog();
  }

  /** What their queries are planned on: nothing that is hidden, and each mask in its element's place. */
  get graph(): VersionGraph {
    return this.bindGraph();
  }

  *#catalog(): Steps<VersionGraph> {
    if (this.whole.policies.all.length === 0) return this.whole;
    const visible = yield* this.#visible.steps();
    return yield* this.#bind({
      ...visible,
      connections: yield* hideCachedColumns(this.whole, visible),
    });
  }

  *#graph(): Steps<VersionGraph> {
    const { hidden, masks } = this.restrictions;
    if (hidden.size + masks.size === 0) return this.whole;
    const visible = yield* this.#visible.steps();
    return yield* this.#bind(masks.size === 0 ? visible : applyMasks(visible, masks, this.whole));
  }

  *#bind(definition: VersionGraph['definition']): Steps<VersionGraph> {
    const graph = yield* bindGraph.steps(definition);
    wholes.set(definition, this.whole);
    return graph;
  }
}

/** Each can hold two graphs, so only those of the latest few sets of policies are kept. */
const MOST_KEPT = 16;

const kept = new WeakMap<VersionGraph, LRUCache<string, Access>>();
/** By definition, which a graph shares with its copy that has a query's own measures. */
const wholes = new WeakMap<VersionGraph['definition'], VersionGraph>();

export function wholeOf(graph: VersionGraph): VersionGraph {
  return wholes.get(graph.definition) ?? graph;
}

/** `given` may be a whole version, or what some actor has of it. */
export function accessOf(given: VersionGraph, actor: Actor = NOBODY): Access {
  const whole = wholeOf(given);
  const binding = whole.policies.all.filter((policy) => bindingOf(policy, actor).binds);
  const key = binding.map(({ id }) => id).join();
  const cache = kept.get(whole) ?? new LRUCache<string, Access>({ max: MOST_KEPT });
  const known = cache.get(key);
  if (known) return known;
  const access = new Access(whole, restrictionsOf(whole, binding));
  kept.set(whole, cache.set(key, access));
  return access;
}
