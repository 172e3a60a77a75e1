import { Subscription } from 'rxjs';
import type { Seated } from '../engine/core/children';
import { ctx } from '../engine/core/context';
import { names } from '../engine/core/errors';
import { Flag, keepShape, type Leaf, type Link } from '../engine/core/nodes';
import { dropUnread, retire } from '../engine/signals/graph';
import { currentOwner, escalate, runAs, type Owner } from '../engine/core/owner';
import { check, refresh } from '../engine/signals/refresh';
import { commit, fail, queueEffect, type Reaction } from '../engine/core/turn';
import { expectFunction, expectOptions } from '../support/arguments';
import { dispose, type Usable } from '../engine/core/dispose';

export class EffectNode extends Subscription implements Leaf, Reaction, Owner, Seated {
  flags = 0;
  deps: Link | null = null;
  lastDep: Link | null = null;
  runId = 0;
  private cleanup: (() => void) | null = null;
  children: Subscription | null = null;
  seat: Seated['seat'] = null;

  constructor(
    readonly fn: () => unknown,
    readonly owner: Owner | null,
  ) {
    super();
  }

  notify(): void {
    queueEffect(this);
  }

  adopt(child: Subscription): void {
    if (this.closed) child.unsubscribe();
    else (this.children ??= new Subscription()).add(child);
  }

  catchUp(): void {
    this.owner?.catchUp();
    if ((this.flags & (Flag.Stale | Flag.Running)) !== Flag.Stale) return;
    this.flags &= ~Flag.Stale;
    check(this);
    if ((this.flags & (Flag.Dirty | Flag.Disposed)) === Flag.Dirty) this.run(fail);
  }

  /** Its derivations must not stay stale, or it would never hear of them again. */
  skip(): void {
    for (let link = this.deps; link !== null; link = link.nextDep) {
      if (link.dep.flags & Flag.Unsure) refresh(link.dep);
    }
    this.flags &= ~Flag.Stale;
  }

  /** @param otherwise Takes an error that no scope does. */
  run(otherwise: (error: unknown) => void): void {
    const outer = ctx.reader;
    this.flags = (this.flags & ~Flag.Dirty) | Flag.Running;
    ctx.depth++;
    try {
      if (this.cleanup || this.children) this.cleanUp();
      if (this.flags & Flag.Disposed) return;
      this.lastDep = null;
      this.runId = ++ctx.runCount;
      ctx.reader = this;
      const cleanup = this.fn();
      if (typeof cleanup === 'function') this.cleanup = cleanup as () => void;
      else if (cleanup && cleanup instanceof Subscription) this.adopt(cleanup);
    } catch (error) {
      escalate(this.owner, error, otherwise);
    } finally {
      ctx.reader = outer;
      this.flags &= ~Flag.Running;
      // If it ended itself while it ran, the rest of that run is left to clean up.
      if (this.flags & Flag.Disposed) this.end();
      else dropUnread(this);
      ctx.depth--;
    }
  }

  private cleanUp(): void {
    const { cleanup, children } = this;
    this.cleanup = this.children = null;
    try {
      runAs(null, null, () => {
        try {
          children?.unsubscribe();
        } finally {
          cleanup?.();
        }
      });
    } catch (error) {
      // What it failed to release is in an unknown state, so it must not acquire it again.
      this.unsubscribe();
      escalate(this.owner, error, fail);
    }
  }

  private end(): void {
    retire(this);
    if (this.cleanup || this.children) this.cleanUp();
  }

  override unsubscribe(): void {
    if (this.closed) return;
    ctx.depth++;
    try {
      this.seat?.unsubscribe();
      super.unsubscribe();
    } finally {
      this.end();
      ctx.depth--;
      commit();
    }
  }

  [dispose](): void {
    this.unsubscribe();
  }
}

keepShape(EffectNode);

/**
 * Runs `fn` now, and again whenever a signal that it read has changed. If `fn` returns a function or
 * a `Subscription`, that cleans up before the next run and at the end. The effect owns what `fn` makes.
 *
 * An effect that throws keeps running on later changes. It is ended if `effect()` itself throws, or
 * if its cleanup does.
 *
 * @example
 * const stop = effect(() => console.log(count.value));
 * stop.unsubscribe();
 */
export function effect(fn: () => unknown, options?: { name?: string }): Subscription & Usable {
  expectFunction('effect', fn);
  const node = new EffectNode(fn, currentOwner());
  if (options !== undefined) {
    expectOptions('effect', options, { name: 'string' });
    if (options.name !== undefined) names.set(node, options.name);
  }
  node.owner?.adopt(node);
  try {
    node.run((error) => {
      throw error;
    });
    commit();
  } catch (error) {
    // The caller gets no subscription, so nothing could ever end this effect.
    node.unsubscribe();
    throw error;
  }
  return node;
}
