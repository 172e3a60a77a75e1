/** Brings derivations up to date, running only those whose sources really changed. */
import { describe } from '../core/errors';
import { ctx } from '../core/context';
import { Flag, type Derivation, type FedSource, type Reader, type Source } from '../core/nodes';
import { runAs, type Owner } from '../core/owner';
import { atTurnEnd } from '../core/turn';
import { dropUnread, invalidate, track } from './graph';
import { change, isSame } from './versions';
import { assign } from './write';

ctx.signalGraph = [track, assign, invalidate];

/**
 * A derivation that reads a changed source first and another derivation second has to run that
 * one from inside its body, on the call stack. Below this many such runs, we refresh all of a
 * node's sources before it runs: that may run one that is no longer needed, but cannot overflow.
 */
const DEEP = 400;

/**
 * A source that a derivation has not read before can only be run from inside its body. If that
 * meets the end of the stack, the runs are abandoned, and `resume` takes them up from the far end:
 *
 *     c runs ─ b runs ─ a runs ─ overflow        then: a runs, b runs, c runs
 *
 * While they are being abandoned, this is the error. No result counts then, even if a body caught it.
 */
let overflow: unknown;

/** From `depth` on, a read calls `guard` first. It is 0 while runs are being abandoned. */
const guarded = { depth: 64 };

/**
 * How often runs may still nest 64 deeper in a turn that has overflowed. Bodies that make their
 * sources anew in each run never get further, and would else be resumed for ever.
 */
let credit = Infinity;
let room: unknown[] | undefined;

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
  } catch (error) {
    for (; link !== null; link = link.sub === reader ? null : link.sub.lastDep) {
      if (link.dep.flags & Flag.Derived)
        link.dep.flags = (link.dep.flags & ~Flag.Running) | Flag.Dirty;
    }
    throw error;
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
  const deep = ctx.depth >= guarded.depth;
  if (deep) guard(node);
  if (!begin(node)) return;
  const first = node.deps;
  try {
    // Often the reader has just refreshed this source for a sibling, and there is nothing to walk.
    const known = !deep && first !== null && !(first.dep.flags & Flag.Unsure);
    if (known && first.version !== first.dep.version) node.flags |= Flag.Dirty;
    else check(node);
    finish(node);
  } catch (error) {
    node.flags = (node.flags & ~Flag.Running) | Flag.Dirty;
    throw error;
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
  node.runId = ++ctx.runCount;
  ctx.reader = node;
  const depth = ctx.depth++;
  try {
    value = node.compute();
    same = hadValue && isSame(node, node.current, value);
  } catch (error) {
    value = error;
    outcome = Flag.Failed;
  }
  ctx.depth = depth;
  ctx.reader = outer;
  if ((outcome !== 0 || guarded.depth === 0) && resume(node, value)) return;
  dropUnread(node);
  node.flags = (node.flags & ~(Flag.Running | Flag.Dirty | Flag.Failed)) | outcome;
  if (same) return;
  // What a batch or a subscriber reads may be half-done, and be taken back by a write to come.
  const isEarly = ctx.batching || node.memo !== 0 || (ctx.route !== null && ctx.inTurn);
  change(node, value, hadValue && outcome === 0 && isEarly);
}

/** Only a tracked read is sure to be repeated, and to have nothing but derivations in between. */
function isNested(): unknown {
  return ctx.reader && ctx.reader.flags & Flag.Derived;
}

/**
 * Runs `fn` so that nothing comes to depend on what it reads. Deep among runs, its reads are linked
 * all the same, because `resume` needs links. They are left behind `lastDep`, where the run drops them.
 */
export function runUntracked<T>(owner: Owner | null, fn: () => T): T {
  if (ctx.depth < 64 || !isNested()) return runAs(owner, null, fn);
  const reader = ctx.reader!;
  const last = reader.lastDep;
  try {
    return fn();
  } finally {
    reader.lastDep = last;
    // Else a later read of the same source would count as a repeat.
    reader.runId = ++ctx.runCount;
  }
}

function abandon(error: unknown): never {
  guarded.depth = 0;
  throw (overflow = error);
}

/**
 * An overflow in a body's own code could be caught there unseen. So now and then we ask first for the
 * room that 64 more runs may take, as arguments; and without credit, for more than there is.
 */
function guard(node: Derivation): void {
  if (overflow) throw overflow;
  if (ctx.depth % 64 || (node.version && ctx.depth < DEEP) || !isNested()) return;
  try {
    Boolean.apply(0, (--credit < 0 ? Array(4e5) : (room ??= Array(24e3))) as []);
  } catch (error) {
    abandon(error);
  }
}

/** Deals with a run that may have met the end of the stack. Returns whether it has run again. */
function resume(node: Derivation, value: unknown): true | void {
  const error = overflow;
  if (error) {
    if (isNested()) throw error;
    overflow = null;
    guarded.depth = 64;
    atTurnEnd(() => (credit = Infinity));
    if (credit > 1e4) credit = 1e4;
    if (credit < 0) {
      credit = Infinity;
      throw error;
    }
    // The abandoned runs have left their links, which lead the check to the far end.
    check(node);
    run(node);
    return true;
  }
  if (!/^(Maximum call|too much rec)/.test((value as Error)?.message)) return;
  if (isNested() && value !== node.lastDep?.dep.current) abandon(value);
  // There is no more room to be had. The error stands for this turn only, as it may be the caller's.
  atTurnEnd(() => {
    node.flags |= Flag.Dirty;
    ctx.clock++;
  });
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
