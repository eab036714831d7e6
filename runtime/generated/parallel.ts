import { failure, together } from './start.js';

/** One bean's creation, with the positions of the steps that it waits for. A cell has no name here: it names its own failure. */
type Step = readonly [name: string, after: readonly number[], create: () => Promise<void>];

/**
 * Runs each step as soon as those before it allow, or else one after the other. After a failure no step begins, and
 * those under way are awaited, so that all which they open is there to be closed.
 */
export async function startSteps(parallel: boolean | undefined, steps: readonly Step[]): Promise<void> {
  const errors: Error[] = [];
  const ends: Promise<void>[] = [];
  for (const [name, after, create] of steps) {
    const earlier = parallel ? after.map((position) => ends[position]) : ends.slice(-1);
    const run = async (): Promise<void> => {
      if (earlier.length > 0) await Promise.all(earlier);
      try {
        if (errors.length === 0) await create();
      } catch (cause) {
        errors.push(name ? failure(name, 'start', cause) : (cause as Error));
      }
    };
    ends.push(run());
  }
  await Promise.all(ends);
  if (errors.length > 0) throw errors.length > 1 ? together(errors, { cause: errors[0]!.cause }) : errors[0];
}
