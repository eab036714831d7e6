import { fail, type Plan } from './start.js';

/** Chooses among the plans of one `createContext` call. */
export function byProfile(plans: readonly (readonly [profile: string | undefined, plan: Plan])[]): Plan {
  return (run, options) => {
    const chosen = plans.find(([profile]) => profile === options?.profile);
    if (chosen) return chosen[1](run, options);
    const known = plans.map(([profile]) => JSON.stringify(profile) ?? 'undefined').join(', ');
    return fail(
      `There is no plan for the profile ${JSON.stringify(options?.profile)}. The build made plans for: ${known}`,
    );
  };
}
