import { effect, transaction } from 'rx-lockstep';

/** What an effect has read, run by run. */
export function seenBy(read) {
  const seen = [];
  effect(() => void seen.push(read()));
  return seen;
}

export function valuesOf(source) {
  const values = [];
  source.subscribe((value) => values.push(value));
  return values;
}

/** Runs `body` in a transaction that then fails. */
export function fails(body) {
  expect(() =>
    transaction(() => {
      body();
      throw new Error('refused');
    }),
  ).toThrow('refused');
}
