import type { Observable, Subscription } from 'rxjs';
import { wholeWrite, type Cause } from '../engine/cause';
import { ctx } from '../engine/context';
import { Flag, invalidate, track, type FedSource } from '../engine/graph';
import { Inlet } from '../engine/inlet';
import { Kind } from '../engine/notification';
import { currentOwner } from '../engine/owner';
import { ownerGuard } from '../engine/owner-guard';
import { connect } from '../engine/connect';
import { Intake, type Receiver } from '../engine/rxjs-internals';
import { withinTurn } from '../engine/turn';
import { assign } from '../engine/write';
import { dispose, type Usable } from '../engine/dispose';
import type { Signal } from './signal';
import { refuseWrite, SignalNode } from './signal-node';

/** A signal that a stream feeds. Once it has ended, it keeps its last value. */
export interface Held<T> extends Signal<T>, Usable {
  /** Stops following the stream, and completes the subscribers. */
  unsubscribe(): void;
}

/** Stands in for the value until the first one arrives. */
export const NO_VALUE: unique symbol = Symbol();

function causeOfChange(): Cause | null {
  return ctx.batching ? null : wholeWrite(ctx.cause);
}

export class HeldNode<T> extends SignalNode<T> implements Held<T>, FedSource<T>, Receiver {
  readonly inlet: Inlet = new Inlet(this);
  readonly connection: Subscription;

  constructor(source: Observable<T>, initial: T | typeof NO_VALUE) {
    super(0, 1, initial as T);
    const owner = currentOwner();
    const intake = (this.connection = new Intake(this.inlet.feed, this));
    this.inlet.feed.guard = ownerGuard(owner);
    intake.add(() => this.end());
    owner?.adopt(intake);
    if (!intake.closed) connect(source, intake);
  }

  get value(): T {
    if (this.flags & Flag.Stale) this.inlet.fetch();
    const link = ctx.reader === null ? null : track(this, ctx.reader);
    if (link !== null) link.version = this.version;
    if (this.flags & Flag.Failed) throw this.current;
    return this.current;
  }

  set value(_: T) {
    refuseWrite(this);
  }

  receive(kind: Kind, value: unknown): void {
    if (!ctx.inTurn) return withinTurn(this.receive.bind(this, kind, value));
    if (kind === Kind.Error) {
      this.flags |= Flag.Failed;
      this.memo = 0;
      this.store(value);
    } else if (kind === Kind.Next && !Object.is(this.current, value)) {
      this.store(value);
    }
    if (kind !== Kind.Next) this.unsubscribe();
  }

  /** What a stream has delivered, no transaction can take back. */
  private store(value: unknown): void {
    const { undo } = ctx;
    ctx.undo = null;
    assign(this, value, causeOfChange());
    ctx.undo = undo;
  }

  private end(): void {
    this.flags |= Flag.Disposed;
    if (this.subs !== null) withinTurn(() => invalidate(this, causeOfChange()));
  }

  unsubscribe(): void {
    this.connection.unsubscribe();
  }

  [dispose](): void {
    this.unsubscribe();
  }
}
