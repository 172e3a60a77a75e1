import { Subscription, type Subscriber } from 'rxjs';
import { ctx } from '../engine/context';
import { currentOwner } from '../engine/owner';
import { batch } from '../signals/batch';
import { DerivedNode } from '../signals/derived';
import type { Held } from '../signals/held';
import { Signal } from '../signals/signal';
import { refuseWrite } from '../signals/signal-node';
import { StateNode } from '../signals/state';
import { Subject } from '../streams/subject';
import { dispose } from '../support/dispose';

/** Shows `source` until its scope ends. Then it keeps its last value, and completes. */
export class OwnedSignal<T> extends Signal<T> implements Held<T> {
  private readonly shown: StateNode<{ readonly value: T }>;
  private readonly node: DerivedNode<T>;
  private readonly ended = new Subject<never>();
  private readonly lifetime: Subscription;

  /** @param release Lets go of whatever feeds `source`. */
  constructor(source: Signal<T>, release: () => void) {
    super();
    this.shown = new StateNode<{ readonly value: T }>(source);
    this.node = new DerivedNode(() => this.shown.value.value);
    this.lifetime = new Subscription(() => batch(() => this.end(release)));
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

  private end(release: () => void): void {
    // No transaction can take back what was released, so none may take back the end.
    const { undo } = ctx;
    ctx.undo = null;
    try {
      release();
      this.shown.next({ value: this.peek() });
      this.ended.complete();
    } finally {
      ctx.undo = undo;
    }
  }
}
