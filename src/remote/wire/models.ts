/** Models and patches in the JSON form of patches, which keeps shared objects and cycles. */
import { leanValues, type Patch, type Values } from '../../models/patch';
import { revived, toJSON } from '../../models/patch-json';
import { accessOf, isObject, PROPERTIES, TRACKABLE } from '../../models/plain';
import { snapshot } from '../../models/snapshot';
import { check, Unsendable } from './errors';
import { instanceRefused } from './values';

/** That form would turn a getter or an instance into plain data, which no patch keeps up to date. */
function expectData(root: unknown): void {
  if (!isObject(root)) return;
  const met = new Set<unknown>([root]);
  for (const value of met) {
    const access = isObject(value) ? accessOf(value) : undefined;
    if (!isObject(value) || access === undefined) continue;
    if (TRACKABLE in value) throw instanceRefused(value);
    for (const key of access.keys(value)) {
      if (access === PROPERTIES && Object.getOwnPropertyDescriptor(value, key as string)!.get) {
        throw new Unsendable(`the getter "${String(key)}"`, 'Expose a derived() in its place.');
      }
      for (const part of [key, access.get(value, key)]) if (isObject(part)) met.add(part);
    }
  }
}

export function packPatch(patch: Patch & { toJSON?(): unknown }): unknown {
  const { value, key } = leanValues.get(patch)?.() ?? (patch as Values);
  expectData(value);
  expectData(key);
  return patch.toJSON?.() ?? patch;
}

/** `{ value, revive? }`, as in a patch. */
export function packModel(model: object): unknown {
  const values = { value: snapshot(model) };
  expectData(values.value);
  return toJSON(values as Patch, values as Values);
}

/** The place in the model of what `path` leads to in a packed model, or in packed patches. */
export function locateInModel(path: PropertyKey[], packed: unknown): PropertyKey[] {
  if (!Array.isArray(packed)) return path.slice(1);
  const patch = packed[path[0] as number] as Patch;
  const inside = path.slice(2);
  if (patch.op === 'splice' && inside.length !== 0) inside[0] = patch.index + Number(inside[0]);
  return path[1] === 'path' ? [] : [...patch.path, ...inside];
}

export function unpackModel(packed: unknown): object {
  const misfit = 'the snapshot of a model is none';
  check(isObject(packed), misfit);
  const { value } = revived(packed as object as Values, packed.revive ?? []) ?? {};
  check(isObject(value) && accessOf(value) !== undefined, misfit);
  return value;
}
