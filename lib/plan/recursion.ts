import { cached } from '../runtime/cached.js';
import type { Class } from '../runtime/class.js';
import { innermost } from '../schema/field-type.js';
import type { Schema } from '../schema/schema.js';
import { flattenValue, nestedPairs, type PairPlan } from './plan.js';

/** Decides which pairs keep a trail: those that can reach a cycle. The others pay nothing. */
export class Recursion {
  readonly #classes = new Map<Class, boolean>();

  constructor(private readonly schema: Schema) {}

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
    return body.fields.some((field) =>
      flattenValue(field.value).some(
        (value) => value.kind === 'dynamic' && this.#isRecursive(value.destination),
      ),
    );
  }

  #isRecursive(type: Class): boolean {
    if (!this.#classes.has(type)) {
      const fresh = this.schema.reachedFrom(
        { kind: 'class', class: type },
        (it) => !this.#classes.has(it),
      );
      const held = (owner: Class): Class[] =>
        [...this.schema.of(owner).fields.values()].flatMap((field) => {
          const inner = innermost(field.type);
          return fresh.has(owner) && field.writable && inner.kind === 'class' ? inner.class : [];
        });
      const cyclic = reachingCycles([...fresh], held, (it) => this.#classes.get(it) === true);
      for (const owner of fresh) this.#classes.set(owner, cyclic.has(owner));
    }
    return this.#classes.get(type) === true;
  }
}

/** A tag may pick the base mapping itself, which is no recursion. */
function isOwnSubtype(pair: PairPlan): boolean {
  const values = pair.body.fields.flatMap((field) => flattenValue(field.value));
  return !values.some((value) => value.kind === 'object' && value.pair === pair);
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
