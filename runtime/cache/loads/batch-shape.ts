import type { Key } from '../keys/keys.js';
import type { LiveCache } from '../live-cache.js';
import type { Operation, OperationDescription } from '../methods/operation.js';

/** Takes the result of a batch apart by member, and puts one together: a list, or with `each: true` a `Map`. */
export class BatchShape {
  readonly #label: string;
  readonly #each: NonNullable<OperationDescription['each']>;
  readonly #cache: LiveCache;

  constructor(label: string, reader: Operation) {
    this.#label = label;
    this.#each = reader.options.each!;
    this.#cache = reader.caches[0]!;
  }

  /** Members are told apart by value, as keys are. */
  identity(member: unknown): Key {
    return this.#cache.keys.of(member, this.#label);
  }

  /** The value for each of the members that the method was given; `undefined` for an absent one. */
  split(bean: object, result: unknown, members: readonly unknown[]): unknown[] {
    const values = new Map<Key, unknown>();
    for (const [member, value] of this.#pairs(bean, result)) {
      const identity = this.identity(member);
      if (values.has(identity) && values.get(identity) !== value) {
        const help = 'To cache a list for each key, return a Map of lists, with each: true.';
        throw new TypeError(`${this.#label} returned two results for one key. ${help}`);
      }
      values.set(identity, value);
    }
    const identities = members.map((member) => this.identity(member));
    if (identities.filter((identity) => values.has(identity)).length < values.size) {
      const cause = new Error("keys must be equal in type and in case, so '7' is not 7");
      this.#cache.report(`${this.#label} returned a result for a key that it was not given, which is left out`, cause);
    }
    return identities.map((identity) => values.get(identity));
  }

  /** A method for one key may have stored that there is no such member. That is left out, too. */
  join(pairs: readonly (readonly [member: unknown, value: unknown])[]): unknown {
    if (this.#each === true) return new Map(pairs.filter(([, value]) => value !== undefined));
    return pairs.map(([, value]) => value).filter(isPresent);
  }

  #pairs(bean: object, result: unknown): Iterable<readonly [member: unknown, value: unknown]> {
    const each = this.#each;
    const map = result as Map<unknown, unknown> | undefined;
    if (each === true && typeof map?.get === 'function') return map;
    if (each !== true && Array.isArray(result))
      return result.filter(isPresent).map((value) => [each.call(bean, value), value]);
    throw new TypeError(`${this.#label} is a batch, so it must return ${each === true ? 'a Map' : 'an array'}.`);
  }
}

function isPresent(value: unknown): boolean {
  return value !== undefined && value !== null;
}
