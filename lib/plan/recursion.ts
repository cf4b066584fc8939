import type { DeclaredMappings } from '../rules/declared-mappings.js';
import { cached } from '../runtime/cached.js';
import type { Class } from '../runtime/class.js';
import { heldClasses } from '../schema/field-type.js';
import type { Schema } from '../schema/schema.js';
import type { PairPlan } from './plan.js';
import { flattenValue, nestedPairs, pairsOf } from './reach.js';

/** Decides which pairs keep a trail: those that can reach a cycle. The others pay nothing. */
export class Recursion {
  readonly #classes = new WeakMap<Class, boolean>();

  constructor(
    private readonly schema: Schema,
    private readonly mappings: DeclaredMappings,
  ) {}

  /** `pairs` are newly planned; any other pair that they reach is marked already. */
  mark(pairs: readonly PairPlan[]): void {
    const fresh = new Set(pairs);
    const mayRecurse = (pair: PairPlan): boolean =>
      fresh.has(pair)
        ? pair.body.cycles !== undefined || this.#hasRecursiveUnknown(pair)
        : pair.tracked;
    const cyclic = reachingCycles(
      pairs,
      (pair) =>
        fresh.has(pair) ? nestedPairs(pair).filter((it) => it !== pair || !isOwnSubtype(pair)) : [],
      mayRecurse,
    );
    for (const pair of pairs) pair.tracked = cyclic.has(pair);
  }

  /** Where only the value tells the nested pair, the destination's type bounds how deep it goes. */
  #hasRecursiveUnknown({ body }: PairPlan): boolean {
    return body.fields.some(
      (field) =>
        field.value.kind !== 'scalar' &&
        flattenValue(field.value).some(
          (value) => value.kind === 'dynamic' && this.isRecursive(value.destination),
        ),
    );
  }

  /** Whether a class, or a subtype of it, can hold itself or one whose mapping sets `cycles`. */
  isRecursive(type: Class): boolean {
    if (!this.#classes.has(type)) {
      const fresh = new Set<Class>();
      const held = (owner: Class): Class[] => {
        if (this.#classes.has(owner)) return [];
        fresh.add(owner);
        const classes = [...this.schema.of(owner).fields.values()].flatMap((it) =>
          heldClasses(it.type),
        );
        return [...classes, ...this.mappings.subtypesOf(owner)];
      };
      const isSeed = (owner: Class): boolean =>
        this.#classes.get(owner) ?? this.mappings.into(owner).some((rules) => rules.cycles);
      const cyclic = reachingCycles([type], held, isSeed);
      for (const owner of fresh) this.#classes.set(owner, cyclic.has(owner));
    }
    return this.#classes.get(type) === true;
  }
}

/** A tag may pick the base mapping itself, which is no recursion. */
function isOwnSubtype(pair: PairPlan): boolean {
  const values = pair.body.fields.flatMap((field) => flattenValue(field.value));
  return !values.some((value) => pairsOf(value).includes(pair));
}

/** Peels off the nodes that lead nowhere, in linear time. What is left reaches a cycle or a seed. */
function reachingCycles<Node>(
  roots: readonly Node[],
  childrenOf: (node: Node) => readonly Node[],
  isSeed: (node: Node) => boolean,
): Set<Node> {
  const nodes = new Set(roots);
  const parents = new Map<Node, Node[]>();
  const waiting = new Map<Node, number>();
  for (const node of nodes) {
    const children = childrenOf(node);
    waiting.set(node, isSeed(node) ? Infinity : children.length);
    for (const child of children) {
      nodes.add(child);
      cached(parents, child, () => []).push(node);
    }
  }
  const leaves = [...nodes].filter((node) => waiting.get(node) === 0);
  for (const leaf of leaves) {
    nodes.delete(leaf);
    for (const parent of parents.get(leaf) ?? []) {
      const left = (waiting.get(parent) ?? 0) - 1;
      waiting.set(parent, left);
      if (left === 0) leaves.push(parent);
    }
  }
  return nodes;
}
