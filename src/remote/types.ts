import type { BehaviorSubject, Observable } from 'rxjs';
import type { ListView } from '../collections/list-view';
import type { StateMap } from '../collections/state-map';
import type { StateSet } from '../collections/state-set';
import type { Usable } from '../engine/core/dispose';
import type { Frozen } from '../models/frozen-snapshot';
import type { Signal } from '../signals/signal';
import type { Stream } from '../support/pipe';

/** Whether the twins follow the other side, wait to catch up with it, or have stopped for good. */
export type ConnectionState = 'live' | 'stale' | 'closed';

export interface StreamTwin<T> extends Stream<T> {
  /**
   * How many events were lost, once for each gap. It is `undefined` when another `expose` takes over,
   * after a restart or on a new WebSocket, as nothing has counted the events in between.
   */
  readonly gaps: Stream<number | undefined>;
}

type ReadonlyStateMap<K, V> = Omit<StateMap<K, V>, 'set' | 'delete' | 'clear' | 'pipe'> &
  Signal<ReadonlyMap<K, V>>;

type ReadonlyStateSet<T> = Omit<StateSet<T>, 'add' | 'delete' | 'clear' | 'pipe'> &
  Signal<ReadonlySet<T>>;

type TwinOf<S> =
  S extends ListView<infer T>
    ? ListView<T>
    : S extends StateMap<infer K, infer V>
      ? ReadonlyStateMap<K, V>
      : S extends StateSet<infer T>
        ? ReadonlyStateSet<T>
        : S extends Signal<infer T>
          ? Signal<T>
          : S extends BehaviorSubject<infer T>
            ? Signal<T>
            : S extends Observable<infer T>
              ? StreamTwin<T>
              : Frozen<S>;

/**
 * The read-only twins of the sources `T`. `connection` is a signal of the connection's state, and
 * its `unsubscribe()` ends the mirror.
 *
 * @example
 * const show = ({ count, connection }: Mirror<{ count: Signal<number> }>) =>
 *   effect(() => console.log(count.value, connection.value));
 */
export type Mirror<T> = { readonly [K in keyof T]: TwinOf<T[K]> } & {
  readonly connection: Signal<ConnectionState> & { unsubscribe(): void };
} & Usable;
