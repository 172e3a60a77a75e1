/** Brings derivations up to date, running only those whose sources really changed. */
import { describe } from '../core/errors';
import { ctx } from '../core/context';
import { Flag, type Derivation, type FedSource, type Reader, type Source } from '../core/nodes';
import { dropUnread } from './graph';
import { change, isSame } from './versions';

/**
 * A derivation that reads a changed source first and another derivation second has to run that
 * one from inside its body, on the call stack. Below this many such runs, we refresh all of a
 * node's sources before it runs: that may run one that is no longer needed, but cannot overflow.
 */
const DEEP = 400;

/**
 * Refreshes the sources of `reader`, in order, and sets its Dirty flag if one has changed. A node
 * that is being checked is not running, so its `lastDep` is free to hold the way back.
 */
export function check(reader: Reader): void {
  const thorough = ctx.depth > DEEP;
  let node = reader;
  let link = reader.deps;
  try {
    for (;;) {
      if (link === null) {
        if (node === reader) return;
        link = node.lastDep!;
        node.lastDep = null;
        node = link.sub;
        finish(link.dep as Derivation);
      } else {
        const dep = link.dep as Derivation;
        const flags = dep.flags;
        if (flags & Flag.Unsure) {
          if (flags & Flag.Running) {
            // A cycle, unless the reader no longer reads this. Only running it will tell.
            link.version = 0;
            node.flags |= Flag.Dirty;
          } else if (!(flags & Flag.Derived)) {
            (link.dep as FedSource).inlet!.fetch!();
          } else if (begin(dep)) {
            dep.lastDep = link;
            node = dep;
            link = dep.deps;
            continue;
          }
        }
      }
      if (link.version === link.dep.version) {
        link = link.nextDep;
      } else {
        // Later sources may hang on this one (`if (a) b`), so they are left for the run.
        node.flags |= Flag.Dirty;
        link = thorough ? link.nextDep : null;
      }
    }
  } catch (overflow) {
    for (; link !== null; link = link.sub === reader ? null : link.sub.lastDep) {
      if (link.dep.flags & Flag.Derived)
        link.dep.flags = (link.dep.flags & ~Flag.Running) | Flag.Dirty;
    }
    throw overflow;
  }
}

/** Makes `source.current` fresh. Call it when any of the Unsure flags is set. */
export function refresh(source: Source): void {
  const node = source as Derivation;
  if (!(node.flags & Flag.Derived)) return (source as FedSource).inlet!.fetch!();
  if (node.flags & Flag.Running) {
    if (ctx.bridge?.reenter(node)) return;
    throw cycleError(node);
  }
  if (!begin(node)) return;
  const first = node.deps;
  try {
    // Often the reader has just refreshed this source for a sibling, and there is nothing to walk.
    const known = first !== null && !(first.dep.flags & Flag.Unsure) && ctx.depth <= DEEP;
    if (known && first.version !== first.dep.version) node.flags |= Flag.Dirty;
    else check(node);
    finish(node);
  } catch (overflow) {
    node.flags = (node.flags & ~Flag.Running) | Flag.Dirty;
    throw overflow;
  }
}

/** Returns false if the node is merely unwatched, and nothing at all was written since its check. */
function begin(node: Derivation): boolean {
  const flags = node.flags;
  if (!(flags & (Flag.Stale | Flag.Dirty)) && node.checkedAt === ctx.clock) return false;
  // Both are set before any user code runs, so that a write made by that code is not missed.
  node.flags = (flags & ~Flag.Stale) | Flag.Running;
  node.checkedAt = ctx.clock;
  return true;
}

function finish(node: Derivation): void {
  if (node.flags & Flag.Dirty) run(node);
  else node.flags &= ~Flag.Running;
}

function run(node: Derivation): void {
  ctx.undo?.save(node);
  const outer = ctx.reader;
  const hadValue = node.version !== 0 && !(node.flags & Flag.Failed);
  let value: unknown;
  let outcome = 0;
  let same = false;
  node.lastDep = null;
  node.runId = ++ctx.runs;
  ctx.reader = node;
  ctx.depth++;
  try {
    value = node.compute();
    same = hadValue && isSame(node, node.current, value);
  } catch (error) {
    value = error;
    outcome = Flag.Failed;
  }
  ctx.depth--;
  ctx.reader = outer;
  // A stack overflow can strike before a read is tracked. Then no change would ever clear it.
  if (outcome !== 0 && node.lastDep === null && value instanceof RangeError) outcome |= Flag.Dirty;
  dropUnread(node);
  node.flags = (node.flags & ~(Flag.Running | Flag.Dirty | Flag.Failed)) | outcome;
  if (same) return;
  // What a batch or a subscriber reads may be half-done, and be taken back by a write to come.
  const isEarly = ctx.batching || node.memo !== 0 || (ctx.route !== null && ctx.inTurn);
  change(node, value, hadValue && outcome === 0 && isEarly);
}

/** The error for a read of `start` from inside its own run. */
function cycleError(start: Derivation): Error {
  const cycle = new Set<Source>([start]);
  for (const node of cycle) {
    let link = (node as Derivation).deps;
    while (link && (cycle.has(link.dep) || !(link.dep.flags & Flag.Running))) link = link.nextDep;
    if (link) cycle.add(link.dep);
  }
  const trail = ([...cycle, start] as Derivation[]).map(describe).join(' -> ');
  return new Error(`Cycle in derivations: ${trail}. Remove one of these reads.`);
}
