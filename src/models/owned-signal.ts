import { Subscription, type Subscriber } from 'rxjs';
import { Atom, inner, put, wholes } from '../collections/atoms';
import { ctx } from '../engine/core/context';
import { currentOwner } from '../engine/core/owner';
import { batch } from '../signals/batch';
import type { DerivedNode } from '../signals/derived';
import type { Held } from '../signals/held';
import { Signal } from '../signals/signal';
import { refuseWrite } from '../signals/signal-node';
import { Subject } from '../streams/subject';
import { dispose } from '../engine/core/dispose';
import { afterBatch } from './deferral';
import { outlets } from './roles';

/** Shows `source` until its scope ends. Then it keeps its last value, and completes. */
export class OwnedSignal<T> extends Signal<T> implements Held<T> {
  private readonly shown: Atom<{ readonly value: T }>;
  private readonly node: DerivedNode<T>;
  private readonly ended = new Subject<never>();
  private readonly lifetime: Subscription;

  /** @param release Lets go of whatever feeds `source`. */
  constructor(
    readonly source: Signal<T>,
    release: () => void,
  ) {
    super();
    this.shown = new Atom<{ readonly value: T }>(source, source);
    this.node = inner(() => this.shown.value.value);
    wholes.set(this.node, source).set(this.ended, source);
    outlets.add(this.node);
    this.lifetime = new Subscription(() =>
      batch(() => {
        release();
        this.end();
      }),
    );
    currentOwner()?.adopt(this.lifetime);
  }

  get value(): T {
    return this.node.value;
  }

  set value(_: T) {
    refuseWrite(this);
  }

  peek(): T {
    return this.node.peek();
  }

  unsubscribe(): void {
    this.lifetime.unsubscribe();
  }

  [dispose](): void {
    this.unsubscribe();
  }

  protected _subscribe(subscriber: Subscriber<T>): void {
    this.node.subscribe(subscriber);
    subscriber.add(this.ended.subscribe({ complete: () => subscriber.complete() }));
  }

  /** A transaction that fails takes back the last value, but not the end, which is made again. */
  private end(): void {
    put(this.shown, { value: this.peek() }, null);
    if (ctx.undo === null) this.ended.complete();
    else afterBatch(() => batch(() => this.end()));
  }
}
