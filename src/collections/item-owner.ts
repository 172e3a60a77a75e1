/** Lets each item of a view own what the view's callback makes for it. */
import { Subscription } from 'rxjs';
import { ctx } from '../engine/core/context';
import { names } from '../engine/core/errors';
import { Flag } from '../engine/core/nodes';
import { Children } from '../engine/core/children';
import { currentOwner, runAs, type Owner } from '../engine/core/owner';
import { commit, fail, queueJob } from '../engine/core/turn';
import { EffectNode } from '../signals/effect';

/** Tells a view that its owner has ended. It does not lead to a view that has made nothing. */
class Lifetime extends Subscription {}

/** One serves all items of a view, so a callback that makes nothing allocates nothing. */
export class ItemOwner implements Owner {
  readonly owner = currentOwner();
  /** The derivation that brings the view up to date. */
  view!: { readonly flags: number; readonly value: unknown };
  private readonly lifetime = new Lifetime();
  /** The node of the item whose callback is running. */
  private running: object | null = null;
  private made: Map<object, Children> | null = null;
  /** What has lost its item. In a transaction it waits here, as no end can be taken back. */
  private orphans: Set<Children> | null = null;
  /** Watches a view that has made something, which would otherwise not see its items leave. */
  private keeper: EffectNode | null = null;

  constructor() {
    this.owner?.adopt(this.lifetime);
  }

  get ownsAny(): boolean {
    return this.made !== null;
  }

  /** Calls back for `node`'s item. It is `runAs`, spelt out to spare each call a closure. */
  call<T, R>(node: object, callback: (item: T) => R, item: T): R {
    if (this.made !== null) this.release(node);
    const { owner, ownerReader } = ctx;
    const { running } = this;
    ctx.owner = this;
    ctx.ownerReader = ctx.reader;
    this.running = node;
    try {
      return callback(item);
    } finally {
      ctx.owner = owner;
      ctx.ownerReader = ownerReader;
      this.running = running;
    }
  }

  adopt(child: Subscription): void {
    const node = this.running;
    if (this.lifetime.closed || node === null) return this.lifetime.add(child);
    const made = (this.made ??= new Map<object, Children>());
    if (!made.has(node)) {
      const children = new Children();
      made.set(node, children);
      ctx.undo?.push(() => {
        made.delete(node);
        this.endLater(children);
      });
    }
    made.get(node)!.add(child);
    if (!(child instanceof Lifetime)) this.keep();
  }

  /** Ends what was made for `node`. Call it from the view's derivations. */
  release(node: object): void {
    const children = this.made?.get(node);
    if (children === undefined) return;
    this.made!.delete(node);
    if (ctx.undo === null) return end([children]);
    this.endLater(children);
    ctx.undo.push(() => {
      this.orphans?.delete(children);
      if (this.lifetime.closed) this.endLater(children);
      else this.made!.set(node, children);
    });
  }

  /** The view goes before what it owns, so that nothing runs for the change that ends it. */
  catchUp(): void {
    this.owner?.catchUp();
    if (ctx.undo !== null || this.view.flags & Flag.Running) return;
    this.endOrphans();
    const { keeper } = this;
    if (keeper?.runId !== 0) keeper?.catchUp();
    else if (!keeper.closed) keeper.run(fail);
  }

  private keep(): void {
    if (this.keeper !== null) return;
    this.keeper = new EffectNode(() => {
      try {
        void this.view.value;
      } catch {
        // The error is for the view's readers.
      }
    }, null);
    names.set(this.keeper, 'owner of what a view made');
    this.lifetime.add(this.keeper);
    this.lifetime.add(() => {
      const all = [...(this.made?.values() ?? []), ...(this.orphans ?? [])];
      this.made?.clear();
      end(all);
    });
    // The view is running now, and cannot be read.
    queueJob({ perform: () => this.catchUp() });
    if (this.owner instanceof ItemOwner) this.owner.keep();
  }

  private endLater(children: Children): void {
    if (this.orphans === null) queueJob({ perform: () => this.endOrphans() });
    (this.orphans ??= new Set()).add(children);
  }

  private endOrphans(): void {
    const { orphans } = this;
    this.orphans = null;
    if (orphans !== null) end(orphans);
  }
}

function end(all: Iterable<Children>): void {
  ctx.depth++;
  runAs(null, null, () => {
    for (const children of all) children.end();
  });
  ctx.depth--;
  commit();
}
