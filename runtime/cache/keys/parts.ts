const LIMITS = { parts: 48, depth: 3, text: 256 };

// No argument can be one of these, so they mark a value's structure.
const LIST = {};
const OBJECT = {};
const DATE = {};
const END = {};

/** A value's hash, and then its parts. */
export type PartList = readonly [hash: number, ...parts: unknown[]];

/** Knows the keys of some entries by the parts of their values. */
export interface Shortcuts {
  keyOf(parts: Parts): string | undefined;
  /** Whether there is an entry with this key that could be given a shortcut with this hash. */
  wantsShortcut(key: string, hash: number): boolean;
  addShortcut(key: string, list: PartList): void;
}

/**
 * The primitives of the small value that was read last, in order, with marks for its structure. Values with equal parts
 * have equal keys. Reading and comparing parts allocates nothing, and costs a fraction of building a key's text.
 */
export class Parts {
  /** The first place is left for the hash. */
  readonly #list: unknown[] = Array.from({ length: LIMITS.parts + 1 });
  #length = 0;
  #hash = 0;
  /** Changes with each value. A getter may have another one read in the midst of its own. */
  #turn = 0;

  /** It has 30 bits, which an engine stores without a box. Equal hashes prove nothing. */
  get hash(): number {
    return this.#hash >> 2;
  }

  /** Whether the value is one that its parts can stand for. */
  read(value: unknown): boolean {
    const turn = this.#begin();
    return this.#value(value, 0) && turn === this.#turn;
  }

  /** `read([first, second])`, without the list. */
  readPair(first: unknown, second: unknown): boolean {
    const turn = this.#begin();
    const isRead = this.#add(LIST, 1) && this.#value(first, 1) && this.#value(second, 1) && this.#add(END, 2);
    return isRead && turn === this.#turn;
  }

  equal(list: PartList): boolean {
    if (list.length !== this.#length) return false;
    for (let i = 1; i < list.length; i++) if (list[i] !== this.#list[i]) return false;
    return true;
  }

  toList(): PartList {
    this.#list[0] = this.hash;
    return this.#list.slice(0, this.#length) as unknown as PartList;
  }

  #begin(): number {
    this.#length = 1;
    this.#hash = 0;
    return (this.#turn = (this.#turn + 1) & 0xfffffff);
  }

  #value(value: unknown, depth: number): boolean {
    if (typeof value === 'string') return value.length <= LIMITS.text && this.#add(value, hashOfText(value));
    if (typeof value === 'number') return this.#number(value);
    if (typeof value === 'object' && value !== null) return depth < LIMITS.depth && this.#object(value, depth + 1);
    if (typeof value === 'bigint') return this.#add(value, Number(BigInt.asIntN(32, value)));
    return typeof value !== 'function' && this.#add(value, value === true ? 3 : value === false ? 4 : 5);
  }

  /** `===` takes -0 for 0, and NaN for nothing. */
  #number(value: number): boolean {
    if (value === (value | 0)) return (value !== 0 || 1 / value > 0) && this.#add(value, value);
    const fraction = (value - Math.floor(value)) * 2 ** 30;
    return !Number.isNaN(value) && this.#add(value, value ^ (value / 2 ** 32) ^ fraction);
  }

  #object(value: object, depth: number): boolean {
    const prototype: unknown = Object.getPrototypeOf(value);
    if (prototype === Object.prototype) return this.#fields(value as Record<string, unknown>, depth);
    if (prototype === Date.prototype) return this.#add(DATE, 6) && this.#number((value as Date).getTime());
    if (prototype !== Array.prototype || !this.#add(LIST, 1)) return false;
    const members = value as unknown[];
    for (let i = 0; i < members.length; i++) if (!this.#value(members[i], depth)) return false;
    return this.#add(END, 2);
  }

  #fields(object: Record<string, unknown>, depth: number): boolean {
    if (Object.getOwnPropertySymbols(object).length > 0 || !this.#add(OBJECT, 7)) return false;
    let isEmpty = true;
    for (const name in object) {
      isEmpty = false;
      // The keys of one cache mostly have the same names, so hashing those would tell few apart.
      if (!this.#add(name, name.length) || !this.#value(object[name], depth)) return false;
    }
    return !(isEmpty && Object.getOwnPropertyNames(object).length > 0) && this.#add(END, 2);
  }

  #add(part: unknown, hash: number): boolean {
    if (this.#length > LIMITS.parts) return false;
    this.#list[this.#length++] = part;
    const mixed = Math.imul(this.#hash ^ hash, 0x9e3779b1);
    this.#hash = mixed ^ (mixed >>> 15);
    return true;
  }
}

/** FNV-1a. Values that collide, by chance or by design, only go without a shortcut. */
function hashOfText(text: string): number {
  let hash = 0x811c9dc5 | 0;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return hash;
}
