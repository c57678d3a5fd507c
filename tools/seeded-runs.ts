/** Makes a property test quick and repeatable. `FUZZ_SEED` and `FUZZ_SCALE` give other and longer runs. */
export function seededRuns(runs: number, seed = 1): { seed: number; numRuns: number } {
  const { FUZZ_SEED = seed, FUZZ_SCALE = 1 } = process.env;
  return { seed: Number(FUZZ_SEED), numRuns: runs * Number(FUZZ_SCALE) };
}
