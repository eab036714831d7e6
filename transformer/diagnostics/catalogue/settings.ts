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
};
