/** Describes the changes under one root as patches. */
import { slotsIn, slotsOf, stepOf } from './children';
import type { Copier } from './copy';
import type { Change, ModelNode } from './model-node';
import { Past, PastCopier } from './past';
import { isOwnStep, leanValues, type Patch, type Path, type Reference, type Values } from './patch';
import { toJSON } from './patch-json';
import { Paths, type PathListener } from './paths';
import { ENTRIES } from './plain';
import { ModelCopier } from './snapshot';
import { mapItems } from './sparse';

/** Values that reach more keys of the model than this are copied only on demand. */
const EAGER_KEYS = 100;

/** A past ends after this many events, plus two for each key that ending it has to copy. */
const MIN_EVENTS = 1024;

/** A path that shares its beginning with others. */
interface Trail {
  readonly step: PropertyKey;
  readonly before: Trail | null;
}

function hide(patch: object, toJSON: () => unknown): void {
  Object.defineProperty(patch, 'toJSON', { value: toJSON, writable: true, configurable: true });
}

/** Makes `patch[field]` call `compute` when it is first read. */
function defer(patch: object, field: keyof Values, compute: () => unknown): void {
  let known: { value: unknown } | undefined;
  Object.defineProperty(patch, field, {
    get: () => (known ??= { value: compute() }).value,
    set: (value: unknown) => (known = { value }),
    enumerable: true,
    configurable: true,
  });
}

function copySide(change: Change, side: 'oldValue' | 'value', copier: Copier): unknown {
  if (change.op !== 'splice') return copier.copy(change[side]);
  return mapItems(change[side] as unknown[], (item) => copier.copy(item));
}

/** A key shares its copier with its value, which may hold the same objects. */
function copyValues(change: Change, hasKey: boolean, before: Copier, after: Copier): Values {
  return {
    oldValue: copySide(change, 'oldValue', before),
    value: copySide(change, 'value', after),
    ...(hasKey && { key: (change.op === 'add' ? after : before).copy(change.key) }),
  };
}

export class PatchWriter implements PathListener {
  private readonly paths: Paths;
  /** Only patches keep it alive. Without them, there is nothing to remember. */
  private past: WeakRef<Past> | null = null;

  constructor(
    root: ModelNode,
    private readonly emit: (patch: Patch) => void,
  ) {
    this.paths = new Paths(root, this);
  }

  close(): void {
    this.endPast();
    this.paths.close();
  }

  before(node: ModelNode, change: Change, undoing: boolean): void {
    // A patch that is kept must not keep every later change.
    if ((this.past?.deref()?.now ?? 0) > MIN_EVENTS + 2 * this.paths.width) this.endPast();
    if (!undoing) this.emit(this.describe(node, change));
    this.past?.deref()?.note(node, change);
  }

  left(node: ModelNode): void {
    this.past?.deref()?.keep(node);
  }

  private endPast(): void {
    const past = this.past?.deref();
    this.past = null;
    if (past !== undefined) for (const node of this.paths.places.keys()) past.keep(node);
  }

  private describe(node: ModelNode, change: Change): Patch {
    const { op, key, position } = change;
    const base = this.paths.to(node);
    const { references, referents } = this.referencesIn(node, base, change);
    const removed = slotsIn(node, change, 'oldValue').map(({ child }) => child);
    const hasKey = node.access === ENTRIES && op !== 'replace' && !isOwnStep(key);
    const patch = (op === 'splice'
      ? { op, path: base, index: key }
      : { op, path: [...base, stepOf(node, key, false, position)] }) as object as Patch;
    const held = removed.concat(referents);
    if (held.length === 0 || this.paths.reachWithin(held, EAGER_KEYS)) {
      const [before, after] = [new ModelCopier(), new ModelCopier()];
      Object.assign(patch, copyValues(change, hasKey, before, after));
      if (!before.metOnlyTrees || !after.metOnlyTrees) hide(patch, () => toJSON(patch, patch));
    } else {
      this.deferValues(patch, change, hasKey, [removed, referents], this.paths.above(node));
    }
    if (op === 'add' && position !== undefined) Object.assign(patch, { position });
    return references.length === 0 ? patch : Object.assign(patch, { references });
  }

  /** @param above The nodes on the patch's path. In JSON they are cut off, for they close a cycle. */
  private deferValues(
    patch: Patch,
    change: Change,
    hasKey: boolean,
    [removed, referents]: ModelNode[][],
    above: ModelNode[],
  ): void {
    const past = this.past?.deref() ?? new Past();
    if (past.now === 0) this.past = new WeakRef(past);
    const { now } = past;
    const copier = (cut: ModelNode[] = []): Copier => {
      const made = new PastCopier(past, now);
      for (const { raw } of cut) made.substitute(raw, {});
      return made;
    };
    let before: Copier | undefined;
    let after: Copier | undefined;
    const ofBefore = (): Copier => (before ??= copier());
    const ofAfter = (): Copier => (after ??= copier());
    defer(patch, 'oldValue', () => copySide(change, 'oldValue', ofBefore()));
    defer(patch, 'value', () => copySide(change, 'value', ofAfter()));
    if (hasKey)
      defer(patch, 'key', () => (change.op === 'add' ? ofAfter : ofBefore)().copy(change.key));
    leanValues.set(patch, () => copyValues(change, hasKey, copier(removed), copier(referents)));
    hide(patch, () => toJSON(patch, copyValues(change, hasKey, copier(above), copier(above))));
  }

  /** Finds the objects in a change's new value that the model has already. */
  private referencesIn(
    node: ModelNode,
    base: Path,
    change: Change,
  ): { references: Reference[]; referents: ModelNode[] } {
    const { paths } = this;
    const references: Reference[] = [];
    const referents: ModelNode[] = [];
    const fresh = new Map<ModelNode, Trail>();
    const meet = (child: ModelNode, trail: Trail): void => {
      if (paths.has(child)) {
        const steps: PropertyKey[] = [];
        for (let at: Trail | null = trail; at !== null; at = at.before) steps.push(at.step);
        references.push({ path: base.concat(steps.reverse()), from: paths.to(child) });
        referents.push(child);
      } else if (!fresh.has(child)) {
        fresh.set(child, trail);
      }
    };
    for (const { key, child, isKey } of slotsIn(node, change, 'value')) {
      meet(child, { step: stepOf(node, key, isKey, change.position), before: null });
    }
    for (const [holder, before] of fresh) {
      for (const { key, child, isKey } of slotsOf(holder).slots) {
        meet(child, { step: stepOf(holder, key, isKey), before });
      }
    }
    return { references, referents };
  }
}
