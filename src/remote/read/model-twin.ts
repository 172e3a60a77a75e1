import { applyPatches } from '../../models/apply-patches';
import { splice } from '../../models/array-methods';
import { Copier, emptyLike, fill } from '../../models/copy';
import type { ModelNode } from '../../models/model-node';
import type { Patch } from '../../models/patch';
import { Paths } from '../../models/paths';
import { accessOf } from '../../models/plain';
import { nodeOf } from '../../models/proxies';
import { check } from '../wire/errors';
import { unpackModel } from '../wire/models';
import { refuseWrite, type Twin } from './twin';

class PlainCopier extends Copier {
  protected find(value: object): object | undefined {
    return accessOf(value) && value;
  }
}

/** Gives `root` the contents of `wanted`. What points back to `wanted` then points to `root`. */
function refill(root: ModelNode, wanted: object): void {
  const { raw, access } = root;
  const isAlike = accessOf(wanted) === access && Array.isArray(wanted) === Array.isArray(raw);
  check(isAlike, 'a model has changed between an object, an array, a Map and a Set');
  const copier = new PlainCopier();
  copier.substitute(wanted, raw);
  const contents = fill(emptyLike(wanted), wanted, (value) => copier.copy(value));
  if (Array.isArray(raw)) return void splice(root, 0, raw.length, contents as unknown[]);
  for (const key of [...access.keys(raw)].reverse()) {
    root.write({ op: 'delete', key, oldValue: access.get(raw, key), value: undefined });
  }
  for (const key of access.keys(contents)) {
    root.write({ op: 'add', key, oldValue: undefined, value: access.get(contents, key) });
  }
}

/** A real model, so that `snapshot`, `patches` and `listView` take it, but one that refuses writes. */
export function modelTwin(_name: string, first: unknown): Twin {
  const root = nodeOf(emptyLike(unpackModel(first)))!;
  let isUnlocked = false;
  new Paths(root, {
    before: (_node, _change, undoing) => isUnlocked || undoing || refuseWrite(),
    left() {},
  });
  const unlocked = (write: () => void): void => {
    isUnlocked = true;
    try {
      write();
    } finally {
      isUnlocked = false;
    }
  };
  return {
    face: root.proxy,
    apply(op, patches) {
      check(op === 'next', 'a model needs patches');
      unlocked(() => applyPatches(root.proxy, patches as Patch[]));
    },
    restore: (_, packed) => unlocked(() => refill(root, unpackModel(packed))),
  };
}
