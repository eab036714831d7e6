import { fail, type Plan } from './start.js';

/** Chooses among the plans of one `createContext` call. Profiles that no `@Profile` tells apart have one plan. */
export function byProfile(plans: readonly (readonly [profiles: readonly (string | undefined)[], plan: Plan])[]): Plan {
  return (run, options) => {
    const chosen = plans.find(([profiles]) => profiles.includes(options?.profile));
    if (chosen) return chosen[1](run, options);
    const known = plans
      .flatMap(([profiles]) => profiles)
      .sort()
      .map((profile) => JSON.stringify(profile) ?? 'undefined');
    return fail(
      `There is no plan for the profile ${JSON.stringify(options?.profile)}. The build made plans for: ${known.join(', ')}`,
    );
  };
}
