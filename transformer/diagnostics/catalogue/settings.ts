import { entry } from '../diagnostic.js';

/** Settings that cannot be given as they are asked for. Their numbers are among those of `input`. */
export const settings = {
  'unusable-setting': entry<{ key: string; type: string; reason?: string }>({
    code: 105,
    severity: 'error',
    explanation:
      'A setting, or a field of a group of settings, has a type that its text cannot be converted to. A group is an ' +
      'interface or an object type that names its fields, has no methods and does not hold itself.',
    message: ({ key, type, reason }) =>
      `the setting '${key}' cannot be converted to ${type}${reason ? `: ${reason}` : ''}`,
    help: () => [
      'declare it as string, number, boolean, bigint, Duration, URL, a union of literals or an enum, ' +
        'or as an array or an interface of these',
    ],
  }),
  'placeholder-key': entry<{ written: string; plain: string | undefined }>({
    code: 130,
    severity: 'warning',
    explanation:
      "A setting's key is written as Spring's `${...}` or `#{...}`. Prewire takes the bare key and evaluates nothing, so " +
      'the braces would be part of the key and of its default.',
    message: ({ written }) => `'${written}' is taken as a key as it stands, braces included`,
    help: ({ plain }) => [
      plain ? `write '${plain}'` : 'ask for each setting by its bare key, and combine them in code',
    ],
  }),
};
