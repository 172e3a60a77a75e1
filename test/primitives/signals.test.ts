import { batch, derived, effect, Signal, state, untracked } from 'rx-lockstep';
import { Observable, Subscription } from 'rxjs';
import { record } from '../support/record';

describe('state', () => {
  test('is written by value, next and update, and is silent for the same value', () => {
    const n = state(0);
    const seen = record(n);
    n.value = 1;
    n.next(2);
    n.update((v) => v + 1);
    for (const v of [3, NaN, NaN]) n.next(v);
    expect(seen).toEqual([0, 1, 2, 3, NaN]);
  });

  test('keeps its value when equals says that the new one is the same', () => {
    const word = state('a', { equals: (a, b) => a.toLowerCase() === b.toLowerCase() });
    word.value = 'A';
    expect(word.value).toBe('a');
  });

  test('has a read-only view, which follows it', () => {
    const n = state(0);
    const view: any = n.asReadonly();
    n.value = 1;
    expect([view.value, view.next]).toEqual([1, undefined]);
    expect(() => (view.value = 2)).toThrow(/read-only/);
  });
});

test('signals are Signals and Observables', () => {
  for (const signal of [state(0), derived(() => 0)]) {
    expect([signal instanceof Signal, signal instanceof Observable]).toEqual([true, true]);
  }
  expect(new Observable()).not.toBeInstanceOf(Signal);
});

test('peek, update and untracked do not track; value and getValue do', () => {
  const n = state(0);
  const reads = [
    () => n.peek(),
    () => n.update((v) => v),
    () => untracked(() => n.value),
    () => n.value,
    () => n.getValue(),
  ].map((read) => jest.fn(read));
  reads.forEach((read) => effect(read));
  n.value = 1;
  expect(reads.map((read) => read.mock.calls.length)).toEqual([1, 1, 1, 2, 2]);
});

test('a derivation follows only what its last run read', () => {
  const [useA, a, b] = [state(true), state('a'), state('b')];
  const run = jest.fn(() => (useA.value ? a.value : b.value));
  const seen = record(derived(run));
  b.value = 'B';
  useA.value = false;
  a.value = 'A';
  expect([seen, run.mock.calls.length]).toEqual([['a', 'B'], 2]);
});

describe('effect', () => {
  test('cleans up before each run and at its end, what it made first', () => {
    const n = state(0);
    const log = [];
    const running = effect(() => {
      const v = n.value;
      effect(() => (log.push(`inner ${v} ${n.value}`), () => log.push(`end inner ${v}`)));
      return () => log.push(`end ${v}`);
    });
    n.value = 1;
    running.unsubscribe();
    n.value = 2;
    expect(running).toBeInstanceOf(Subscription);
    expect(log).toEqual(['inner 0 0', 'end inner 0', 'end 0', 'inner 1 1', 'end inner 1', 'end 1']);
  });

  test('can end itself, and still cleans up after that run', () => {
    const n = state(0);
    const cleaned = [];
    const running = effect(() => {
      const v = n.value;
      if (v === 1) running.unsubscribe();
      return () => cleaned.push(v);
    });
    n.value = 1;
    n.value = 2;
    expect(cleaned).toEqual([0, 1]);
  });
});

test("batches nest, return their function's result, and deliver when the outermost ends", () => {
  const n = state(0);
  const seen = record(n);
  expect(batch(() => (batch(() => n.next(1)), n.next(2), [...seen]))).toEqual([0]);
  expect(seen).toEqual([0, 2]);
});
