/** Taking changes back. */
import { ctx, type Undo } from '../core/context';
import { Flag, type Derivation, type Source } from '../core/nodes';
import { dropUnread, invalidate, track } from './graph';

/** A function that gives `node` its present value and version again. */
export function restorer(node: Source): () => void {
  const { current, version, flags } = node;
  const restoreReads = flags & Flag.Derived ? readsRestorer(node as Derivation) : null;
  return () => {
    node.current = current;
    node.version = version;
    node.flags = (node.flags & ~Flag.Failed) | (flags & Flag.Failed);
    restoreReads?.();
    ctx.clock++;
    invalidate(node, null);
  };
}

/** With its old reads back, a derivation finds its old value valid, and does not run again. */
function readsRestorer(node: Derivation): () => void {
  const reads: [Source, number][] = [];
  for (let link = node.deps; link !== null; link = link.nextDep)
    reads.push([link.dep, link.version]);
  return () => {
    node.lastDep = null;
    node.runId = ++ctx.runCount;
    for (const [dep, version] of reads) {
      const link = track(dep, node);
      if (link !== null) link.version = version;
    }
    dropUnread(node);
    node.flags |= node.version === 0 ? Flag.Dirty : Flag.Stale;
  };
}

/** How to take back each change made in the open transactions, oldest first. */
export class UndoLog implements Undo {
  private readonly steps: (() => void)[] = [];

  get length(): number {
    return this.steps.length;
  }

  push(step: () => void): void {
    this.steps.push(step);
  }

  save(node: Source): void {
    this.steps.push(restorer(node));
  }

  rewindTo(length: number): void {
    while (this.steps.length > length) this.steps.pop()!();
  }
}
