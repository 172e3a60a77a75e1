import { useMemo, useSyncExternalStore } from 'react';
import { runAs } from '../engine/core/owner';
import { findNode } from '../models/registry';
import { derived } from '../signals/derived';
import { effect } from '../signals/effect';
import { Signal } from '../signals/signal';
import { expectFunction, reject } from '../support/arguments';

/** React compares snapshots by identity, and `next(sameArray)` announces a change, hence the box. */
interface Snapshot<T> {
  readonly value: T;
}

interface Store<T> {
  subscribe(onChange: () => void): () => void;
  read(): Snapshot<T>;
  served?: Snapshot<T>;
}

function isSamePrimitive<T>(a: Snapshot<T>, b: Snapshot<T>): boolean {
  return Object.is(a.value, b.value) && Object(a.value) !== a.value;
}

function storeOf<T>(signal: Signal<T>): Store<T> {
  const snapshot = derived(() => ({ value: signal.value }), { equals: isSamePrimitive });
  return {
    read: () => snapshot.peek(),
    subscribe(onChange) {
      // An error would end a subscription. An effect goes on, and so hears of the recovery.
      const watch = (): void => {
        try {
          snapshot.value;
        } catch {
          // React meets the error when it renders.
        }
        runAs(null, null, onChange);
      };
      // React may commit inside someone's scope or effect, and the component outlives that.
      const watching = runAs(null, null, () => effect(watch, { name: 'useValue' }));
      return () => watching.unsubscribe();
    },
  };
}

/**
 * The value of a signal, in a component that renders again when it changes. A derivation's error
 * goes to the nearest error boundary.
 *
 * - A collection gives its snapshot. For one key only, pass a `derived` of it that is made once.
 * - A `BehaviorSubject` of ours serves as a signal. `next(sameArray)` renders, so a mutation shows.
 * - If a render passes another signal, its value shows in that render, and the old one is let go.
 *
 * @param getServerValue Gives the value on the server and during hydration. It is needed if the
 * signal may by then differ from what the server rendered.
 * @example
 * const Total = () => <output>{useValue(total)}</output>;
 */
export function useValue<T>(signal: Signal<T>, getServerValue?: () => NoInfer<T>): T {
  if (!(signal instanceof Signal)) {
    if (findNode(signal) !== undefined) {
      throw new TypeError(
        'useValue() expects a signal, but got a model. Pass derived(() => model.key), made once.',
      );
    }
    reject('useValue', 'a signal (hold(initial) makes one of a stream)', signal);
  }
  if (getServerValue !== undefined)
    expectFunction('useValue', getServerValue, 'a function as getServerValue');
  const store = useMemo(() => storeOf(signal), [signal]);
  const readServed = getServerValue && (() => (store.served ??= { value: getServerValue() }));
  return useSyncExternalStore(store.subscribe, store.read, readServed ?? store.read).value;
}
