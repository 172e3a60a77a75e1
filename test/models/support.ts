import { batch, effect, transaction } from 'rx-lockstep';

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

const refusal = new Error('refused');

/** How a random program's groups of steps are run. A failed assertion inside one gets out. */
export const groups = {
  batch,
  commit: transaction,
  fail(body) {
    try {
      transaction(() => {
        body();
        throw refusal;
      });
    } catch (error) {
      if (error !== refusal) throw error;
    }
  },
};

export const viaJSON = (value) => JSON.parse(JSON.stringify(value));
