/** Options for `fc.assert`, the same on every run. To search further, set SEED, or RUNS as a multiplier. */
export function seeded(runs) {
  const { SEED = 1, RUNS = 1 } = process.env;
  return { seed: Number(SEED), numRuns: runs * Number(RUNS), includeErrorInReport: true };
}
