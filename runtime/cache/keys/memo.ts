const LIMITS = { nodes: 16_384, parts: 12, depth: 3, text: 128 };
/** Once the memo is full, it starts afresh after this many values that it does not know. */
const STRANGERS = 100_000;

// No argument can be one of these, so they mark a value's structure.
const LIST = {};
const OBJECT = {};
const DATE = {};
const END = {};

/** Where a sequence of parts leads. Most nodes have one child, which needs no `Map`. */
export class MemoNode {
  key: string | undefined = undefined;
  part: unknown = undefined;
  first: MemoNode | undefined = undefined;
  others: Map<unknown, MemoNode> | undefined = undefined;
}

/**
 * Remembers the keys of small values, in a trie of their parts. Building a key's text and hashing it costs several
 * times as much as the look-up that it is for; following the parts costs no allocation, and gives text already hashed.
 */
export class KeyMemo {
  #root = new MemoNode();
  #nodes = 0;
  #strangers = 0;

  /** The one node for all values with these parts in this order; nothing for a value that it does not keep. */
  nodeOf(value: unknown): MemoNode | undefined {
    return this.#follow(this.#root, value, 0);
  }

  /** The key that is kept for `[first, second]`, where both are primitives. It needs no list, and adds no node. */
  keyOfPair(first: unknown, second: unknown): string | undefined {
    if (!isPart(first) || !isPart(second)) return undefined;
    return childOf(childOf(childOf(childOf(this.#root, LIST), first), second), END)?.key;
  }

  #follow(from: MemoNode, value: unknown, depth: number): MemoNode | undefined {
    if (typeof value !== 'object' || value === null) {
      // A `Map` takes -0 for 0.
      const isKept =
        typeof value === 'string' ? value.length <= LIMITS.text : typeof value !== 'function' && !Object.is(value, -0);
      return isKept ? this.#step(from, value) : undefined;
    }
    if (depth === LIMITS.depth) return undefined;
    let node: MemoNode | undefined;
    const prototype: unknown = Object.getPrototypeOf(value);
    if (prototype === Array.prototype) {
      const list = value as unknown[];
      node = list.length <= LIMITS.parts ? this.#step(from, LIST) : undefined;
      for (let i = 0; node && i < list.length; i++) node = this.#follow(node, list[i], depth + 1);
    } else if (prototype === Date.prototype) {
      node = this.#step(from, DATE);
      return node && this.#step(node, (value as Date).getTime());
    } else if (prototype === Object.prototype && Object.getOwnPropertySymbols(value).length === 0) {
      let parts = 0;
      node = this.#step(from, OBJECT);
      for (const name in value) {
        if (!node || ++parts > LIMITS.parts) return undefined;
        node = this.#step(node, name);
        node &&= this.#follow(node, (value as Record<string, unknown>)[name], depth + 1);
      }
      if (parts === 0 && Object.getOwnPropertyNames(value).length > 0) return undefined;
    }
    return node && this.#step(node, END);
  }

  #step(from: MemoNode, part: unknown): MemoNode | undefined {
    return childOf(from, part) ?? this.#add(from, part);
  }

  #add(from: MemoNode, part: unknown): MemoNode | undefined {
    if (this.#nodes === LIMITS.nodes) {
      if (++this.#strangers === STRANGERS) [this.#root, this.#nodes, this.#strangers] = [new MemoNode(), 0, 0];
      return undefined;
    }
    this.#nodes++;
    const node = new MemoNode();
    // NaN is not equal to itself, so only the `Map` could find it again.
    if (from.first || Number.isNaN(part)) (from.others ??= new Map()).set(part, node);
    else [from.part, from.first] = [part, node];
    return node;
  }
}

function childOf(from: MemoNode | undefined, part: unknown): MemoNode | undefined {
  return from && (from.part === part ? from.first : from.others?.get(part));
}

function isPart(value: unknown): boolean {
  return typeof value !== 'object' && !Object.is(value, -0);
}
