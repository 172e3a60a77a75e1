/** How each kind of source is followed, and what stands for it in a snapshot. */
import { BehaviorSubject, isObservable, type Observable } from 'rxjs';
import { ListView } from '../../collections/list-view';
import { StateMap, type MapDelta } from '../../collections/state-map';
import { StateSet, type SetDelta } from '../../collections/state-set';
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

/** It uses an effect, because a subscription would end at an error from which the signal recovers. */
function ofSignal(signal: Signal<unknown>): Source {
  const read = (): unknown => signal.value;
  return {
    kind: 'signal',
    follow(note) {
      let isFirst = true;
      effect(() => {
        const contents = attempt(read);
        if (!isFirst) note(() => contents);
        isFirst = false;
      });
    },
    contents: () => attempt(read),
  };
}

/** One of RxJS's own, which no effect can track. */
function ofStockSubject(subject: BehaviorSubject<unknown>): Source {
  const contents = (): Contents => attempt(() => subject.value);
  return {
    kind: 'signal',
    follow: (note) => observe(subject, { next: () => note(contents), error: () => note(contents) }),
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

function ofChanges<C>(
  kind: Kind,
  changes: Observable<readonly C[]>,
  pack: (change: C) => unknown,
  whole: () => unknown,
): Source {
  return {
    kind,
    follow: (note) =>
      observe(changes, {
        next: (some) => note(() => ['next', some.map(pack)]),
        // Only a view fails, and `ofList` hears of that.
        error: () => {},
      }),
    contents: () => ['next', whole()],
    locate: kind === 'model' ? locateInModel : locateInItem,
  };
}

/** While a view fails, no turn that shows it can be sent. Afterwards it is followed anew. */
function ofList(list: ListView<unknown>): Source {
  const source = ofChanges(
    'list',
    list.deltas,
    ({ index, removed, added }) => [index, removed.length, added],
    () => list.peek(),
  );
  const works = derived(() => attempt(() => list.length)[0] === 'next');
  return {
    ...source,
    follow(note) {
      let hasFailed = false;
      effect(() => {
        if (works.value) untracked(() => source.follow(note));
        else hasFailed = true;
        // It throws while the view fails. Later it tells the stale readers that there is news.
        if (hasFailed) note(() => (list.peek(), ['next', []]));
      });
    },
  };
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
  return ofChanges('map', map.deltas, pack, () => [...map].map(([k, value]) => [keyOf(k), value]));
}

function ofSet(set: StateSet<unknown>): Source {
  const pack = ({ type, value }: SetDelta<unknown>): unknown[] =>
    type === 'delete' ? [keyOf(value)] : [keyOf(value), true];
  return ofChanges('set', set.deltas, pack, () => [...set].map((value) => [keyOf(value), true]));
}

export function sourceOf(name: string, given: unknown): Source {
  if (given instanceof ListView) return ofList(given);
  if (given instanceof StateMap) return ofMap(given);
  if (given instanceof StateSet) return ofSet(given);
  if (given instanceof Signal) return ofSignal(given);
  if (given instanceof BehaviorSubject) return ofStockSubject(given);
  if (isObservable(given)) return ofStream(given);
  const root = findNode(given)?.proxy;
  if (root === undefined || root !== given) {
    reject('expose', `"${name}" to be a signal, a stream, a collection or a model`, given);
  }
  return ofChanges('model', patches(root), packPatch, () => packModel(root));
}
