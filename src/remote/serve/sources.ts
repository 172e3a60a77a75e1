/** How each kind of source is followed, and what stands for it in a snapshot. */
import { BehaviorSubject, isObservable, type Observable, type Subscription } from 'rxjs';
import { inner } from '../../collections/atoms';
import { GroupedView } from '../../collections/grouped-view';
import type { ListDelta } from '../../collections/list-delta';
import { ListView } from '../../collections/list-view';
import { StateMap, type MapDelta } from '../../collections/state-map';
import { StateSet, type SetDelta } from '../../collections/state-set';
import type { ModelNode } from '../../models/model-node';
import { patches } from '../../models/patches';
import { findNode } from '../../models/registry';
import { observe } from '../../scopes/observe';
import { untracked } from '../../signals/batch';
import { derived } from '../../signals/derived';
import { effect } from '../../signals/effect';
import { Signal } from '../../signals/signal';
import { reject } from '../../support/arguments';
import { toError, Unsendable } from '../wire/errors';
import type { Kind, Op } from '../wire/messages';
import { locateInModel, packModel, packPatch } from '../wire/models';
import { canChangeInside, trackInside, watch, watchInside } from './inside';
import { expectNoWrapper, lookOutForWrappers } from './wrappers';

export type Contents = readonly [op?: Op, payload?: unknown];

/** Takes a change. `read` is called at once, and throws if the change cannot be sent. */
export type Note = (read: () => Contents) => void;

export interface Source {
  readonly kind: Kind;
  /** Notes each change from now on, until the current scope ends. */
  follow(note: Note): void;
  contents(): Contents;
  /** Turns a path into a payload into one that means something to the user. */
  locate?(path: PropertyKey[], payload: unknown): PropertyKey[];
}

function attempt(read: () => unknown): Contents {
  try {
    return ['next', read()];
  } catch (error) {
    return ['error', toError(error)];
  }
}

/** A server with a socket for each reader looks inside a signal's value once for all of them. */
const contentsOfSignals = new WeakMap<Signal<unknown>, Signal<Contents>>();

/** It uses an effect, because a subscription would end at an error from which the signal recovers. */
function ofSignal(signal: Signal<unknown>): Source {
  const read = (): unknown => trackInside(signal.value);
  const latest = contentsOfSignals.get(signal) ?? inner(() => attempt(read));
  contentsOfSignals.set(signal, latest);
  const contents = (): Contents => latest.value;
  return {
    kind: 'signal',
    follow: (note) => watch(contents, (now) => note(() => now)),
    contents,
  };
}

/** One of RxJS's own, which no effect can track. */
function ofStockSubject(subject: BehaviorSubject<unknown>): Source {
  const contents = (): Contents => attempt(() => subject.value);
  return {
    kind: 'signal',
    follow(note) {
      const hold = watchInside(() => note(contents));
      const take = (value?: unknown): void => {
        hold(subject, value);
        note(contents);
      };
      observe(subject, { next: take, error: () => take() });
    },
    contents,
  };
}

function ofStream(stream: Observable<unknown>): Source {
  let ending: Contents = [];
  const contents = (): Contents => ending;
  return {
    kind: 'stream',
    follow(note) {
      const end = (how: Contents): void => note(() => (ending = how));
      observe(stream, {
        next: (event) => note(() => ['next', event]),
        error: (error) => end(['error', toError(error)]),
        complete: () => end(['complete', null]),
      });
    },
    contents,
  };
}

/** The path within an item, without the indices that lead to it through the deltas. */
function locateInItem(path: PropertyKey[]): PropertyKey[] {
  const start = path.findIndex((step) => typeof step === 'string');
  return start < 0 ? [] : path.slice(start);
}

function onChanges<C>(
  changes: Observable<readonly C[]>,
  next: (some: readonly C[]) => void,
): Subscription {
  // Only a view fails, and `ofList` hears of that.
  return observe(changes, { next, error: () => {} });
}

function ofChanges(kind: Kind, whole: () => unknown, follow: Source['follow']): Source {
  return {
    kind,
    follow,
    contents: () => ['next', whole()],
    locate: kind === 'model' ? locateInModel : locateInItem,
  };
}

/**
 * From its first item that can change inside, a list is followed through a view that boxes each item
 * anew when it does. Until then it is spared that view's cost.
 */
function followList(list: ListView<unknown>, note: Note): void {
  const send = <T>(
    deltas: readonly ListDelta<T>[],
    itemsOf: (added: readonly T[]) => unknown,
  ): void =>
    note(() => ['next', deltas.map((it) => [it.index, it.removed.length, itemsOf(it.added)])]);
  const followBoxes = (): void => {
    const boxes = list.map((item) => ({ item: trackInside(item) }));
    onChanges(boxes.deltas, (deltas) => send(deltas, (added) => added.map(({ item }) => item)));
  };
  if (canChangeInside(list.slice())) return followBoxes();
  const plain = onChanges(list.deltas, (deltas) => {
    send(deltas, (added) => added);
    if (!deltas.some(({ added }) => canChangeInside(added))) return;
    followBoxes();
    plain.unsubscribe();
  });
}

/** While a view fails, no turn that shows it can be sent. Afterwards it is followed anew. */
function ofList(list: ListView<unknown>): Source {
  const works = derived(() => attempt(() => list.length)[0] === 'next');
  const whole = (): unknown => list.peek();
  return ofChanges('list', whole, (note) => {
    let hasFailed = false;
    effect(() => {
      if (works.value) untracked(() => followList(list, note));
      else hasFailed = true;
      // It throws while the view fails. Later it tells the stale readers that there is news.
      if (hasFailed) note(() => (whole(), ['next', []]));
    });
  });
}

function keyOf(key: unknown): unknown {
  if (typeof key !== 'object' || key === null) return key;
  throw new Unsendable(
    'an object as a key or a member',
    'A copy of it would be another key. Use ids, or a Map or a Set in a model.',
  );
}

function ofMap(map: StateMap<unknown, unknown>): Source {
  const pack = (delta: MapDelta<unknown, unknown>): unknown[] =>
    delta.type === 'delete' ? [keyOf(delta.key)] : [keyOf(delta.key), delta.value];
  const whole = (): unknown => [...map].map(([key, value]) => [keyOf(key), value]);
  return ofChanges('map', whole, (note) => {
    const hold = watchInside((key, value) => note(() => ['next', [[keyOf(key), value]]]));
    for (const [key, value] of map) hold(key, value);
    onChanges(map.deltas, (deltas) => {
      for (const delta of deltas) hold(delta.key, delta.type === 'delete' ? null : delta.value);
      note(() => ['next', deltas.map(pack)]);
    });
  });
}

function ofSet(set: StateSet<unknown>): Source {
  const pack = ({ type, value }: SetDelta<unknown>): unknown[] =>
    type === 'delete' ? [keyOf(value)] : [keyOf(value), true];
  const whole = (): unknown => [...set].map((value) => [keyOf(value), true]);
  return ofChanges('set', whole, (note) =>
    onChanges(set.deltas, (deltas) => note(() => ['next', deltas.map(pack)])),
  );
}

function ofModel(root: ModelNode): Source {
  const whole = (): unknown => (expectNoWrapper(root), packModel(root.proxy));
  return ofChanges('model', whole, (note) => {
    const check = lookOutForWrappers(root);
    onChanges(patches(root.proxy), (some) => note(() => (check(), ['next', some.map(packPatch)])));
  });
}

export function sourceOf(name: string, given: unknown): Source {
  if (given instanceof ListView) return ofList(given);
  if (given instanceof StateMap) return ofMap(given);
  if (given instanceof StateSet) return ofSet(given);
  if (given instanceof GroupedView) {
    throw new TypeError(
      `expose() cannot send "${name}", which is a groupBy view. Expose its list and call groupBy() ` +
        'on the twin, or expose one group, from get(key).',
    );
  }
  if (given instanceof Signal) return ofSignal(given);
  if (given instanceof BehaviorSubject) return ofStockSubject(given);
  if (isObservable(given)) return ofStream(given);
  const root = findNode(given);
  if (root === undefined || root.proxy !== given) {
    reject('expose', `"${name}" to be a signal, a stream, a collection or a model`, given);
  }
  return ofModel(root);
}
