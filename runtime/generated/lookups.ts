import { fail, noBean } from './start.js';

/** The static method that the compiler adds to a class that may be passed to `get`. It returns the class's key. */
const MARKER = 'prewire:type';

const UNSEEN = 'get() was given no class or name. A type argument works only where the receiver is typed as a Context';

/** What a call with a type argument passes. Built libraries hold such calls, so the form never changes. */
type Typed = readonly [key: string, classOrName: unknown, optional?: boolean];

/**
 * Makes the `get` for arguments that the build did not know. `keyOf` knows the classes that the plan can name, and
 * `answer` has a case for each name and each class that some bean has.
 */
export function atRunTime(
  keyOf: (Class: unknown) => string | undefined,
  answer: (key: string, otherwise: () => unknown) => unknown,
): (given: unknown) => unknown {
  return (given) => {
    const [type, value, optional]: Typed = Array.isArray(given) ? (given as never) : ['', given];
    if (given === undefined) fail(UNSEEN);
    const none = () => (optional ? undefined : noBean(value));
    if (typeof value === 'string') return answer(`${type}name ${value}`, none);
    const key = `class ${typeof value === 'function' && (markOf(value) ?? keyOf(value))}`;
    // A class may fit the type argument by its shape alone.
    return answer(type + key, () => answer(key, none));
  };
}

/** A subclass inherits the method, which is therefore told whether it is the class's own. */
function markOf(Class: object): string | undefined {
  return (Class as { [MARKER]?(own: boolean): string | undefined })[MARKER]?.(Object.hasOwn(Class, MARKER));
}

/** The answer to a look-up that several beans fit. */
export function ambiguous(wanted: string, names: readonly string[]): never {
  return fail(
    `ambiguous-bean: get was asked for ${wanted}, which fits '${names.join("', '")}'. ` +
      'Mark one @Primary(), or ask for it by its own class or name',
  );
}
