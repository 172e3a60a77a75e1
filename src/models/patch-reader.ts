/** Checks one patch against its target, and makes its change. It trusts nothing in the patch. */
import type { Change } from './change';
import { Copier } from './copy';
import type { Editor } from './editor';
import { unwrap } from './model-node';
import { leanValues, parsePosition, type Patch, type Path, type Values } from './patch';
import { revived } from './patch-json';
import { accessOf, ENTRIES, isObject, MEMBERS, PROPERTIES, toIndex, type Data } from './plain';
import { nodeOf, wrap } from './proxies';
import { findNode } from './registry';
import { eachItem, mapItems } from './sparse';

const PROTOTYPE_KEYS: PropertyKey[] = ['__proto__', 'constructor'];

/** Why a patch was refused. */
export class Misfit extends Error {}

function refuse(reason: string): never {
  throw new Misfit(reason);
}

export function isPath(path: unknown): path is Path {
  const isStep = (step: unknown): boolean => ['string', 'number', 'symbol'].includes(typeof step);
  return Array.isArray(path) && path.findIndex((step) => !isStep(step)) < 0;
}

export function showPath(path: Path): string {
  return path.length === 0 ? 'the root' : `"${path.map(String).join('.')}"`;
}

const isCount = (value: unknown): value is number =>
  Number.isInteger(value) && (value as number) >= 0;

export function isPrototype(object: object): boolean {
  const type = PROPERTIES.get(object, 'constructor');
  return typeof type === 'function' && type.prototype === object;
}

/** A value as far as it is compared, which is no further than it would survive JSON. */
function outline(value: unknown): unknown {
  if (isObject(value)) return 'toJSON' in value ? undefined : Object;
  const survives = ['string', 'boolean', 'bigint'].includes(typeof value) || Number.isFinite(value);
  return survives ? value : null;
}

function expectOld(oldValue: unknown, present: unknown): void {
  const [expected, found] = [outline(oldValue), outline(unwrap(present))];
  if (oldValue === undefined || expected === undefined || found === undefined) return;
  if (expected === found) return;
  const show = (value: unknown): string =>
    value === Object ? 'an object' : typeof value === 'string' ? `"${value}"` : String(value);
  refuse(`it expects ${show(expected)} there, but found ${show(found ?? present)}`);
}

/** The target must share nothing with the patch. A frozen object in it was held by reference. */
class ValueCopier extends Copier {
  /** @param thaws Whether the patch itself is frozen, which then says nothing about its values. */
  constructor(protected override thaws: boolean) {
    super();
  }

  readonly substituted = new Set<object>();

  protected find(value: object): object | undefined {
    const container = unwrap(value) as object;
    const copies = this.thaws || Object.isExtensible(container) || this.substituted.has(container);
    return copies && accessOf(container) ? container : undefined;
  }
}

export class PatchReader {
  private readonly values: Values;

  constructor(
    private readonly editor: Editor,
    private readonly root: object,
    private readonly patch: Patch,
  ) {
    if (!isObject(patch)) refuse('it is not an object');
    if (!['add', 'replace', 'delete', 'splice'].includes(patch.op)) {
      refuse(`its op is not 'add', 'replace', 'delete' or 'splice'`);
    }
    if (!isPath(patch.path)) refuse('its path is not an array of keys');
    const { revive } = patch as { revive?: unknown };
    const values = leanValues.get(patch)?.() ?? patch;
    this.values =
      revive === undefined
        ? values
        : (revived(values, revive) ?? refuse('its revive does not match its values'));
  }

  apply(): void {
    const { patch } = this;
    const isSplice = patch.op === 'splice';
    if (!isSplice && patch.path.length === 0) refuse('its path is empty');
    const base = isSplice ? patch.path : patch.path.slice(0, -1);
    const container = this.follow(this.root, base);
    if (!Object.isExtensible(container)) refuse(`${showPath(base)} is frozen or sealed`);
    const op = isSplice ? 'splice' : this.opFor(container, patch.path.at(-1)!);
    if (op === null) return;
    const change = isSplice
      ? this.toSplice(container, patch.index)
      : this.toKeyChange(container, op, patch.path.at(-1)!, patch.position);
    const isIdle = change.op === 'replace' && Object.is(change.oldValue, change.value);
    if (!isIdle) this.editor.write(container, change);
  }

  /**
   * The op that has the patch's effect here, if any is needed. JSON drops a property whose value is
   * `undefined`, and fills a hole with `null`, so the target may differ from the model in those.
   */
  private opFor(container: object, step: PropertyKey): Patch['op'] | null {
    const { op } = this.patch;
    if (accessOf(container) !== PROPERTIES || typeof step === 'symbol') return op;
    const key = String(step);
    if (Array.isArray(container)) {
      return op === 'add' && PROPERTIES.get(container, key) === null ? 'replace' : op;
    }
    const wasDropped = this.values.oldValue === undefined && !this.editor.has(container, key);
    if (op === 'add' || !wasDropped || PROTOTYPE_KEYS.includes(key)) return op;
    return op === 'replace' ? 'add' : null;
  }

  /** The container at the end of `path`. Only own data properties lead anywhere. */
  private follow(start: object, path: Path): object {
    let container = start;
    path.forEach((step, depth) => {
      const where = (): string => showPath(path.slice(0, depth + 1));
      const value = this.child(container, step, where);
      if (isObject(value) && isPrototype(unwrap(value) as object)) {
        refuse(`${where()} leads to a prototype`);
      }
      const next = (findNode(container) ? nodeOf(value)?.raw : unwrap(value)) ?? null;
      if (!isObject(next) || !accessOf(next))
        refuse(`${where()} is nothing that a model looks into`);
      container = next;
    });
    return container;
  }

  private child(container: object, step: PropertyKey, where: () => string): unknown {
    const { key, toKey } = this.locate(container, step, where);
    return toKey ? key : accessOf(container)!.get(container, key);
  }

  /** The present key that `step` stands for. */
  private locate(
    container: object,
    step: PropertyKey,
    where: () => string,
  ): { key: unknown; toKey: boolean } {
    const isKeyed = accessOf(container) !== PROPERTIES;
    const at = isKeyed ? parsePosition(step) : null;
    if (at !== null && at.position < this.editor.size(container)) {
      return { key: this.editor.keyAt(container, at.position), toKey: at.toKey };
    }
    const key = isKeyed || typeof step === 'symbol' ? step : String(step);
    if (at === null && this.editor.has(container, key)) return { key, toKey: false };
    const inherited = !isKeyed && PROTOTYPE_KEYS.includes(key);
    return refuse(`${where()} ${inherited ? 'leads to a prototype' : 'does not exist'}`);
  }

  private toSplice(container: object, index: number): Change {
    const { oldValue, value } = this.values;
    if (!Array.isArray(container)) refuse(`${showPath(this.patch.path)} is not an array`);
    if (!Array.isArray(oldValue) || !Array.isArray(value) || !isCount(index)) {
      refuse('a splice needs a whole number as index, and arrays as oldValue and value');
    }
    const end = index + oldValue.length;
    if (end > container.length) {
      refuse(`it needs ${end} items, but the array has ${container.length}`);
    }
    if (container.length - oldValue.length + value.length >= 2 ** 32) {
      refuse('the array would be too long');
    }
    eachItem(oldValue, (item, offset) => expectOld(item, container[index + offset]));
    const copy = this.copyNew(container, value, (step) => Number(step) - index);
    const removed = mapItems(container, (item) => item, index, end);
    return { op: 'splice', key: index, oldValue: removed, value: copy };
  }

  private toKeyChange(
    container: object,
    op: Patch['op'],
    step: PropertyKey,
    position: unknown,
  ): Change {
    const { path } = this.patch;
    const access = accessOf(container)!;
    const at = access === PROPERTIES ? null : parsePosition(step);
    if (at?.toKey || (access === MEMBERS && op === 'replace')) refuse('a key cannot be replaced');
    const given = op === 'delete' ? [] : [this.values.value, at && this.values.key];
    const [value, newKey] = this.copyNew(container, given, (first) =>
      at !== null && parsePosition(first)?.toKey ? 1 : String(first) === String(step) ? 0 : -1,
    );
    if (op === 'add') {
      if (position !== undefined && !isCount(position)) refuse('its position is no whole number');
      const name = access === PROPERTIES && typeof step !== 'symbol' ? String(step) : step;
      const key = at === null ? name : access === ENTRIES ? newKey : value;
      if (this.editor.has(container, key)) refuse(`${showPath(path)} exists already`);
      return { op, key, oldValue: undefined, value: access === MEMBERS ? key : value, position };
    }
    const { key } = this.locate(container, step, () => showPath(path));
    let present = access.get(container, key);
    if (access === PROPERTIES) {
      const descriptor = Object.getOwnPropertyDescriptor(container, key as PropertyKey)!;
      if (!(op === 'delete' ? descriptor.configurable : descriptor.writable)) {
        refuse(`${showPath(path)} is read-only`);
      }
      present = descriptor.value;
    }
    expectOld(this.values.oldValue, present);
    if (key === 'length' && Array.isArray(container)) return toResize(container, value);
    return { op, key, oldValue: findNode(container) ? unwrap(present) : present, value };
  }

  /**
   * Copies the new values, with the target's own objects wherever the patch has a reference.
   *
   * @param indexOf Which of `values` is meant by the step that leads out of `container`.
   */
  private copyNew(
    container: object,
    values: unknown[],
    indexOf: (step: PropertyKey) => number,
  ): unknown[] {
    const { path: whole, op, references = [] } = this.patch;
    const depth = op === 'splice' ? whole.length : whole.length - 1;
    if (!Array.isArray(references)) refuse('its references are not an array');
    const copier = new ValueCopier(Object.isFrozen(this.patch));
    const blanks: [Path, unknown][] = [];
    for (const reference of references as unknown[]) {
      const { path, from } = (reference ?? {}) as Data;
      if (!isPath(path) || !isPath(from)) refuse('a reference needs a path and a from');
      const isInside =
        path.length > depth && whole.every((step, i) => i >= depth || step === path[i]);
      if (!isInside || !(indexOf(path[depth]) in values)) {
        refuse(`the reference at ${showPath(path)} is outside its value`);
      }
      const inside = [indexOf(path[depth]), ...path.slice(depth + 1)];
      const found = this.follow(this.root, from);
      const referent = findNode(found) && !findNode(container) ? wrap(found) : found;
      const holder = this.follow(values, inside.slice(0, -1));
      const standIn = unwrap(this.child(holder, inside.at(-1)!, () => showPath(path)));
      if (isObject(standIn) && accessOf(standIn)) {
        copier.substituted.add(standIn);
        copier.substitute(standIn, referent);
      } else {
        blanks.push([inside, referent]);
      }
    }
    const copy = mapItems(values, (value) => copier.copy(value));
    // What has a `toJSON` of its own has left no object in the patch to stand in for it.
    for (const [inside, referent] of blanks) {
      const holder = this.follow(copy, inside.slice(0, -1));
      const { key, toKey } = this.locate(holder, inside.at(-1)!, () => showPath(inside));
      if (toKey || accessOf(holder) === MEMBERS) refuse('a reference needs an object as its key');
      this.editor.write(holder, {
        op: 'replace',
        key,
        oldValue: accessOf(holder)!.get(holder, key),
        value: referent,
      });
    }
    return copy;
  }
}

function toResize(array: unknown[], length: unknown): Change {
  if (!isCount(length) || toIndex(String(length)) < 0) refuse('its value is no length of an array');
  if (length >= array.length) {
    return { op: 'replace', key: 'length', oldValue: array.length, value: length };
  }
  return {
    op: 'splice',
    key: length,
    oldValue: mapItems(array, (item) => item, length),
    value: [],
  };
}
