// Inputs and plain arithmetic for workloads and their expected results.

export const times = (length, make) => Array.from({ length }, (_, i) => make(i));

export const total = (values) => values.reduce((sum, value) => sum + value, 0);

/** The tally of a subscriber that received these values. */
export const tallyOf = (values) => ({ sum: total(values), count: values.length });

/** Returns a seeded source of integers from 0 up to, but not including, its argument. */
export function seededRandom(seed) {
  let state = seed;
  return (bound) => (state = (state * 48271) % 2147483647) % bound;
}
