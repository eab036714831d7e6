/**
 * Whether a class keeps state that its instances' properties do not show: in `#private` or `accessor` fields, as they
 * are written or as a compiler has lowered them, or in a `WeakMap`. The build refuses such a class as a key, but one can
 * arrive behind an interface. Its instances would all look alike, and only its text shows that they are not.
 */
export function hasHiddenState(prototype: object): boolean {
  // Node writes these in JavaScript, with private fields, and their text form is their whole value.
  if (/^\[object (URL|URLSearchParams|Temporal\.\w+)]$/.test(Object.prototype.toString.call(prototype))) return false;
  for (let level: object | null = prototype; level !== null; level = Object.getPrototypeOf(level)) {
    const text = String(level.constructor);
    if (PRIVATE_USE.test(text) || PRIVATE_FIELD.test(text) || fillsWeakMap(text)) return true;
    const properties: PropertyDescriptor[] = Object.values(Object.getOwnPropertyDescriptors(level));
    if (properties.some(({ get }) => get && readsWeakMap(String(get)))) return true;
  }
  return false;
}

const PRIVATE_USE = /\bthis\.#[\p{ID_Continue}$]+(?![\p{ID_Continue}$(])/u;
/** One that is called, or is read through another name than `this`. */
const PRIVATE_FIELD = /[{};]\s*#([\p{ID_Continue}$]+)\s*[=;](?=[^]*\.#\1(?![\p{ID_Continue}$]))/u;

/** A getter that also fills the map only remembers what it has worked out. */
function readsWeakMap(getter: string): boolean {
  return /\.get\(this\)/.test(getter) && !/\.set\(this\b/.test(getter);
}

/** Whether a constructor always enters its object in a `WeakMap`, as every lowering of a private field does. */
function fillsWeakMap(text: string): boolean {
  const { parameters, statements: written } = constructorOf(text);
  const statements = written
    // A minifier moves statements into the head of the next one.
    .replace(/\b(?:if|for|switch)\s*\(/g, ';')
    // tsc runs the initialisers of decorators inside the value of a field.
    .replace(/=\s*\((?:[\w$]+\(this,\s*[\w$]+\),\s*)+/g, '=');
  if (/[{};,]\s*[\w$]+\.set\(this,/.test(statements)) return true;
  return [...statements.matchAll(/[{};,]\s*([\w$]+)\(this,\s*([\w$]+)([,)])/g)].some(([, helper, map, next]) => {
    // The helpers of esbuild, Babel and swc. esbuild marks the instances that have private methods in the same way.
    if (helper!.length > 3) return /privateAdd|private_?field_?init/i.test(helper!) && !/_instances\d*$/.test(map!);
    // Minified, such a call is known by its second argument, which the constructor uses for nothing else.
    const name = map!.replaceAll('$', '\\$');
    const otherUse = new RegExp(`(?<![\\w$.]|\\(this,\\s*)${name}(?![\\w$])`);
    if (!text.startsWith('class') || map!.length > 3 || otherUse.test(parameters + statements)) return false;
    const accesses = text.match(new RegExp(`\\(this,\\s*${name}(?:\\)|,(?![\\w$]+\\)\\.(?:call|bind)))`, 'g'))!;
    return next === ',' || accesses.length > 1;
  });
}

/** The text of a constructor, without its nested blocks. A compiler puts private fields first, before any code that could mislead this. */
function constructorOf(text: string): { parameters: string; statements: string } {
  const start = text.startsWith('class') ? text.search(/(?<![\w$.])constructor\s*\(/) : 0;
  const parts = { parameters: '', statements: '' };
  let [parentheses, braces] = [0, 0];
  for (const [token] of start < 0 ? [] : text.slice(start).matchAll(/(["'])(?:\\.|(?!\1).)*\1|[^]/g)) {
    if (braces === 0 && (parentheses > 0 || token !== '{')) {
      parentheses += Number(token === '(') - Number(token === ')');
      parts.parameters += token;
      continue;
    }
    if (token === '{') braces++;
    if (braces === 1) parts.statements += token;
    if (token === '}' && --braces === 0) break;
    if (token === '}' && braces === 1) parts.statements += token;
  }
  return parts;
}

/**
 * An instance with the fields that only remember earlier calls as they were when it was new, so that using a value
 * does not change its key. Nothing marks such fields, so they are known for Luxon alone.
 */
export function withoutMemos(instance: object): object {
  if ('isLuxonDateTime' in instance && 'weekData' in instance) {
    return { ...instance, weekData: null, ...('localWeekData' in instance && { localWeekData: null }) };
  }
  if (!('fastNumbersCached' in instance && 'weekdaysCache' in instance)) return instance;
  const names = { format: {}, standalone: {} };
  const memos = {
    fastNumbersCached: null,
    meridiemCache: null,
    eraCache: {},
    monthsCache: names,
    weekdaysCache: names,
  };
  return { ...instance, ...memos };
}

/** An object's own properties that are not enumerable, without the bookkeeping of frameworks and the platform. */
export function unlistedFields(object: object): [PropertyKey, unknown][] {
  const fields: [PropertyKey, unknown][] = [];
  for (const name of Reflect.ownKeys(object)) {
    if (Object.prototype.propertyIsEnumerable.call(object, name)) continue;
    // Babel's loose mode keeps a private field as `__private_0_name`.
    if (typeof name === 'string' && /^(?:__(?!private_)|constructor$)/.test(name)) continue;
    const value = (object as Record<PropertyKey, unknown>)[name];
    const isBound = typeof value === 'function' && value.name.startsWith('bound ');
    if (!isBound && (typeof name === 'string' || Object(value) !== value)) fields.push([name, value]);
  }
  return fields;
}
