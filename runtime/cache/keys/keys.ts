import { hasHiddenState, unlistedFields, withoutMemos } from './classes.js';
import { Parts, type Shortcuts } from './parts.js';
import { LONGEST_KEY, MAX_CHARACTERS, shortened } from './size.js';

/** What a `Map` can compare: a primitive as it is, and anything else as text that starts with `~`. */
export type Key = string | number;

const TILDE = 126;
const MAX_DEPTH = 100;
/** Bounds the work where one object is reached along very many paths. */
const MAX_VALUES = 1_000_000;

/** A key as a store sees it. Different keys give different text. */
export function keyText(key: Key): string {
  return typeof key === 'string' ? key : `~${key}`;
}

/** The inverse of `keyText`. An earlier release gives a long key's whole text. */
export function keyFromText(text: string): Key {
  const number = Number(text.slice(1));
  return text === `~${number}` ? number : shortened(text);
}

/** The value that stands for a list of arguments. Lists that differ in more than trailing `undefined`s differ in it. */
export function argumentsKey(args: readonly unknown[]): unknown {
  let length = args.length;
  while (length > 0 && args[length - 1] === undefined) length--;
  if (length <= 1 && !Array.isArray(args[0])) return args[0];
  return length === args.length ? args : args.slice(0, length);
}

/** The value that stands for a key function's result, where its type says that it lists several arguments. */
export function tupleKey(value: unknown): unknown {
  return Array.isArray(value) && value.length > 1 ? argumentsKey(value) : value;
}

/**
 * Makes keys that are equal exactly when their values are. Each part of the text shows where it ends (a string by
 * its length), so no two values can be read from one text.
 */
export class Keys {
  /** Classes and symbols are told apart by name, and namesakes by a number. */
  readonly #names = new WeakMap<WeakKey, string>();
  readonly #namesakes = new Map<string, number>();
  readonly #shortcuts: Shortcuts | undefined;
  readonly #parts = new Parts();
  #budget = 0;
  #characters = 0;
  #user = '';

  constructor(shortcuts?: Shortcuts) {
    this.#shortcuts = shortcuts;
  }

  /** `user` is who to name if the value cannot be a key. */
  of(value: unknown, user: string): Key {
    if (typeof value === 'number' && value !== 0) return value;
    return typeof value === 'string' && isBare(value) ? value : this.#ofOther(value, user);
  }

  /** Apart from `of`, which must stay small enough for the engine to inline with the rest of a hit. */
  #ofOther(value: unknown, user: string): Key {
    if (Object.is(value, 0)) return 0;
    if (value === undefined) return '~undefined';
    if (!this.#shortcuts || !this.#parts.read(value)) return this.#encoded(value, user);
    return this.#shortcuts.keyOf(this.#parts) ?? this.#learned(value, user);
  }

  /** The key of two arguments: `of(argumentsKey([first, second]))`, with no list where there is a shortcut. */
  ofPair(first: unknown, second: unknown, user: string): Key {
    if (second === undefined) return this.of(argumentsKey([first]), user);
    if (!this.#shortcuts || !this.#parts.readPair(first, second)) return this.#encoded([first, second], user);
    return this.#shortcuts.keyOf(this.#parts) ?? this.#learned([first, second], user);
  }

  /** An entry gets its shortcut when it is asked for again, so that one which never is costs no more than its text. */
  #learned(value: unknown, user: string): string {
    const parts = this.#parts;
    const { hash } = parts;
    const key = this.#encoded(value, user);
    if (!this.#shortcuts!.wantsShortcut(key, hash)) return key;
    const list = parts.toList();
    // A getter may have given the parts one value and the text another.
    if (parts.read(value) && parts.hash === hash && parts.equal(list)) this.#shortcuts!.addShortcut(key, list);
    return key;
  }

  #encoded(value: unknown, user: string): string {
    this.#budget = MAX_VALUES;
    this.#characters = MAX_CHARACTERS;
    this.#user = user;
    const isText = typeof value === 'string' && value.charCodeAt(0) !== TILDE;
    // There is nothing to trim. It makes V8 join the text's pieces, which an entry would otherwise keep one by one.
    return shortened(isText ? this.#text(value) : ('~' + this.#value(value, 0)).trimStart());
  }

  #value(value: unknown, depth: number): string {
    switch (typeof value) {
      case 'string':
        return value.length + '"' + this.#text(value);
      case 'number':
        return value === 0 && 1 / value < 0 ? '-0' : '' + value;
      case 'bigint':
        return value + 'n';
      case 'symbol':
        return this.#symbol(value);
      case 'function':
        return this.#refuse('holds a function');
      case 'object':
        return value === null ? 'null' : this.#object(value, depth + 1);
      default:
        return '' + value;
    }
  }

  #object(value: object, depth: number): string {
    if (depth > MAX_DEPTH) this.#refuse(`is cyclic, or nested more than ${MAX_DEPTH} levels deep`);
    const prototype: object | null = Object.getPrototypeOf(value);
    if (prototype === Object.prototype || prototype === null) {
      const names = Object.keys(value);
      // Looking for unlisted fields costs as much as a hit, so it is done only where nothing else tells objects apart.
      return this.#fields(value, names, depth, names.length === 0);
    }
    if (prototype === Array.prototype) return this.#list(value as unknown[], depth);
    if (prototype === Date.prototype) return 'D' + (value as Date).getTime();
    // decimal.js and its relatives share one prototype between their classes, and note the class in each instance.
    if (isListed(value, 'constructor') && value.constructor?.prototype === prototype) {
      const names = Object.keys(value).filter((name) => name !== 'constructor');
      return this.#class(prototype, value.constructor) + this.#fields(value, names, depth, true);
    }
    return this.#class(prototype) + this.#instance(value, depth);
  }

  #list(values: readonly unknown[], depth: number): string {
    this.#spend(values.length);
    let text = '[';
    for (let i = 0; i < values.length; i++) text += (i === 0 ? '' : ',') + this.#value(values[i], depth);
    return text + ']';
  }

  #fields(object: object, names: string[], depth: number, withUnlisted = false): string {
    const fields = object as Record<PropertyKey, unknown>;
    this.#spend(names.length);
    sortNames(names);
    let text = '{';
    for (const name of names) text += name.length + '"' + name + this.#value(fields[name], depth) + ',';
    const symbols = Object.getOwnPropertySymbols(object);
    if (symbols.length > 0) {
      const visible = symbols.filter((symbol) => isListed(object, symbol));
      const pairs = visible.map((symbol) => [symbol, fields[symbol]]);
      if (pairs.length > 0) text += this.#unordered(pairs, depth);
    }
    const hasMore = withUnlisted && (symbols.length > 0 || Object.getOwnPropertyNames(object).length > names.length);
    const unlisted = hasMore ? unlistedFields(object) : undefined;
    return text + (unlisted?.length ? '}+' + this.#unordered(unlisted, depth) : '}');
  }

  #unordered(values: readonly unknown[], depth: number): string {
    this.#spend(values.length);
    return `(${values.map((value) => this.#value(value, depth)).sort()})`;
  }

  /** The kind comes from the tag, not from `instanceof`, so that objects of another realm are read in full too. */
  #instance(value: object, depth: number): string {
    const kind = Object.prototype.toString.call(value).slice(8, -1);
    const fields = (): string => this.#fields(value, Object.keys(value), depth);
    if (Array.isArray(value)) {
      const names = Object.keys(value).filter((name) => !/^\d+$/.test(name));
      return this.#list(value, depth) + (names.length > 0 ? this.#fields(value, names, depth) : '');
    }
    if (ArrayBuffer.isView(value)) return this.#bytes(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
    if (kind === 'URL' || kind === 'URLSearchParams' || kind === 'RegExp' || kind.startsWith('Temporal.')) {
      return this.#value(String(value), depth);
    }
    switch (kind) {
      case 'Object':
        return this.#fields(withoutMemos(value), Object.keys(value), depth, true);
      case 'ArrayBuffer':
      case 'SharedArrayBuffer':
        return this.#bytes(new Uint8Array(value as ArrayBuffer));
      case 'Map':
      case 'Set':
        return this.#unordered([...(value as Iterable<unknown>)], depth) + fields();
      case 'Date':
      case 'Number':
      case 'String':
      case 'Boolean':
      case 'BigInt':
        return this.#list([value.valueOf()], depth) + fields();
      case 'Error':
        return this.#list([(value as Error).message, (value as Error).cause], depth) + fields();
      default:
        // A user's class may set a tag of its own; the platform's keep their state out of sight.
        return Object.keys(value).length > 0
          ? this.#fields(value, Object.keys(value), depth, true)
          : this.#refuse(`holds a ${kind}, which has no value to compare`);
    }
  }

  #class(prototype: object, own?: object): string {
    const known = this.#names.get(own ?? prototype);
    if (known !== undefined) return known;
    const type: unknown = own ?? (Object.hasOwn(prototype, 'constructor') ? prototype.constructor : undefined);
    const name = typeof type === 'function' ? type.name : '';
    if (hasHiddenState(prototype))
      this.#refuse(`holds an instance of ${name}, whose #private fields cannot be compared`);
    return this.#name(own ?? prototype, `C${name.length}"${name}`);
  }

  #symbol(symbol: symbol): string {
    const text = String(symbol);
    if (Symbol.keyFor(symbol) !== undefined) return `R${text.length}"${text}`;
    return this.#names.get(symbol) ?? this.#name(symbol, `S${text.length}"${text}`);
  }

  #name(thing: WeakKey, name: string): string {
    const earlier = this.#namesakes.get(name) ?? 0;
    const unique = `${name}${earlier || ''}:`;
    this.#namesakes.set(name, earlier + 1);
    this.#names.set(thing, unique);
    return unique;
  }

  #spend(values: number): void {
    if ((this.#budget -= values) < 0) this.#refuse('holds more than a million values');
  }

  #text(text: string): string {
    this.#fill(text.length);
    return text;
  }

  #bytes(bytes: Uint8Array): string {
    this.#fill(2 * bytes.length);
    return `<${hex(bytes)}>`;
  }

  #fill(characters: number): void {
    if ((this.#characters -= characters) < 0)
      this.#refuse('holds more than 100 million characters, or half as many bytes');
  }

  #refuse(reason: string): never {
    throw new TypeError(`The cache key of ${this.#user} ${reason}. Use a key that names the entry, such as an id.`);
  }
}

/** Whether a string is its own key. */
function isBare(text: string): boolean {
  return text.length <= LONGEST_KEY && (text === '' || text.charCodeAt(0) !== TILDE);
}

/** `Array.prototype.sort` costs more than the rest of a small object's key. */
function sortNames(names: string[]): void {
  if (names.length > 12) return void names.sort();
  for (let i = 1; i < names.length; i++) {
    const name = names[i]!;
    let at = i;
    for (; at > 0 && names[at - 1]! > name; at--) names[at] = names[at - 1]!;
    names[at] = name;
  }
}

function isListed(object: object, name: PropertyKey): boolean {
  return Object.prototype.propertyIsEnumerable.call(object, name);
}

const DIGITS = '0123456789abcdef';

function hex(bytes: Uint8Array): string {
  let text = '';
  // In pieces, since text that is added to two characters at a time takes many times its size.
  for (let start = 0; start < bytes.length; start += 4096) {
    const codes: number[] = [];
    for (let i = start; i < bytes.length && i < start + 4096; i++) {
      codes.push(DIGITS.charCodeAt(bytes[i]! >> 4), DIGITS.charCodeAt(bytes[i]! & 15));
    }
    text += String.fromCharCode(...codes);
  }
  return text;
}
