/** The twins of collections are collections whose mutators throw. */
import { REPLACE, StateList } from '../../collections/state-list';
import { StateMap } from '../../collections/state-map';
import { StateSet } from '../../collections/state-set';
import { TreeNode } from '../../collections/tree';
import { check } from '../wire/errors';
import { isCount, type Op } from '../wire/messages';
import { refuseWrite, type Twin } from './twin';

function readOnly<C extends object>(collection: C, mutators: PropertyKey[]): C {
  for (const key of mutators) Object.defineProperty(collection, key, { value: refuseWrite });
  return collection;
}

function deltasIn(op: Op | undefined, payload: unknown): unknown[][] {
  const isRight = op === 'next' && Array.isArray(payload) && payload.every(Array.isArray);
  check(isRight, 'a collection needs an array of deltas');
  return payload;
}

/** A delta is `[index, number removed, items added]`. */
export function listTwin(): Twin {
  const list = readOnly(new StateList<unknown>(), [REPLACE]);
  const splice = ([index, count, items]: unknown[]): void => {
    const fits = isCount(index) && isCount(count) && index + count <= list.length;
    check(fits && Array.isArray(items), 'a delta does not fit its list');
    const nodes = Array.from(items, (item: unknown) => new TreeNode(item));
    StateList.prototype[REPLACE].call(list, index, count, nodes);
  };
  return {
    face: list,
    apply: (op, payload) => deltasIn(op, payload).forEach(splice),
    restore: (_, items) => splice([0, list.length, items]),
  };
}

/** A delta is `[key, value]`, or `[key]` for a deletion. A snapshot is a delta for each key. */
function keyedTwin(
  face: { keys(): Iterable<unknown> },
  put: (key: unknown, value: unknown) => unknown,
  remove: (key: unknown) => unknown,
): Twin {
  const apply = (op: Op | undefined, payload: unknown): void => {
    for (const delta of deltasIn(op, payload)) {
      check(delta.length !== 0, 'a delta has no key');
      if (delta.length === 1) remove(delta[0]);
      else put(delta[0], delta[1]);
    }
  };
  return {
    face,
    apply,
    restore(op, payload) {
      const wanted = deltasIn(op, payload);
      // A key can only be added at the end, so those stay that begin the wanted order.
      let kept = 0;
      for (const key of [...face.keys()]) {
        if (kept < wanted.length && Object.is(key, wanted[kept][0])) kept++;
        else remove(key);
      }
      apply(op, payload);
    },
  };
}

export function mapTwin(): Twin {
  const map = readOnly(new StateMap<unknown, unknown>(), ['set', 'delete', 'clear']);
  const methods = StateMap.prototype;
  return keyedTwin(map, methods.set.bind(map), methods.delete.bind(map));
}

export function setTwin(): Twin {
  const set = readOnly(new StateSet<unknown>(), ['add', 'delete', 'clear']);
  const methods = StateSet.prototype;
  return keyedTwin(set, methods.add.bind(set), methods.delete.bind(set));
}
