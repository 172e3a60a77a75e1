import type { Observable, Subscription } from 'rxjs';
import { wholeWrite, type Cause } from '../engine/cause';
import { ctx } from '../engine/context';
import { Flag, invalidate, track, type FedSource } from '../engine/graph';
import { Inlet } from '../engine/inlet';
import { currentOwner } from '../engine/owner';
import { ownerGuard } from '../engine/owner-guard';
import { connect } from '../engine/port';
import { Intake } from '../engine/rxjs-internals';
import { withinTurn } from '../engine/turn';
import { assign } from '../engine/write';
import { dispose, type Usable } from '../support/dispose';
import type { Signal } from './signal';
import { refuseWrite, SignalNode } from './signal-node';

/** A signal that a stream feeds. Once it has ended, it keeps its last value. */
export interface Held<T> extends Signal<T>, Usable {
  /** Stops following the stream, and completes the subscribers. */
  unsubscribe(): void;
}

/** Stands in for the value until the first one arrives. */
export const NO_VALUE: unique symbol = Symbol();

class HeldIntake<T> extends Intake<T> {
  constructor(private readonly node: HeldNode<T>) {
    super(node.inlet);
  }

  protected _next(value: T): void {
    if (!Object.is(this.node.current, value)) this.store(value, 0);
  }

  protected _error(error: unknown): void {
    this.store(error, Flag.Failed);
    this.unsubscribe();
  }

  protected _complete(): void {
    this.unsubscribe();
  }

  private store(value: unknown, flag: number): void {
    const { node } = this;
    if (!ctx.inTurn) return withinTurn(() => this.store(value, flag));
    // What a stream has delivered, no transaction can take back.
    const { undo } = ctx;
    ctx.undo = null;
    node.flags |= flag;
    if (flag !== 0) node.memo = 0;
    assign(node, value, causeOfChange());
    ctx.undo = undo;
  }
}

function causeOfChange(): Cause | null {
  return ctx.batching ? null : wholeWrite(ctx.cause);
}

export class HeldNode<T> extends SignalNode<T> implements Held<T>, FedSource<T> {
  readonly inlet: Inlet = new Inlet(this);
  readonly connection: Subscription;

  constructor(source: Observable<T>, initial: T | typeof NO_VALUE) {
    super(0, 1, initial as T);
    const owner = currentOwner();
    const intake = (this.connection = new HeldIntake(this));
    this.inlet.guard = ownerGuard(owner);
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
