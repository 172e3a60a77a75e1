/** Seeded and quick. For a longer hunt: `FC_RUNS=100000 FC_SEED=7 npx jest test/properties`. */
export function settings(numRuns: number) {
  const { FC_RUNS, FC_SEED } = process.env;
  return { numRuns: Number(FC_RUNS ?? numRuns), seed: Number(FC_SEED ?? 1) };
}
