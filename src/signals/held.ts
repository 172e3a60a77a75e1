import type { Observable } from 'rxjs';
import { bridgeHalves } from '../engine/bridge/bridge';
import { StreamInlet } from '../engine/bridge/inlet';
import { noteFed } from '../engine/bridge/signal-versions';
import type { Cause } from '../engine/core/cause';
import { ctx } from '../engine/core/context';
import { dispose, type Usable } from '../engine/core/dispose';
import { Flag, type FedSource } from '../engine/core/nodes';
import { Kind } from '../engine/core/notification';
import { currentOwner } from '../engine/core/owner';
import { withinTurn } from '../engine/core/turn';
import { invalidate, track } from '../engine/signals/graph';
import { assign } from '../engine/signals/write';
import { ownerGuard } from '../engine/streams/guard';
import { Intake, type Receiver } from '../engine/streams/intake';
import { Remakes, type Remade } from './remakes';
import type { Signal } from './signal';
import { refuseWrite, SignalNode } from './signal-node';

bridgeHalves();

/** A signal that a stream feeds. Once it has ended, it keeps its last value. */
export interface Held<T> extends Signal<T>, Usable {
  /** Stops following the stream, and completes the subscribers. */
  unsubscribe(): void;
}

/** Stands in for the value until the first one arrives. */
export const NO_VALUE: unique symbol = Symbol();

function causeOfChange(): Cause | null {
  return ctx.batching ? null : ctx.cause;
}

export class HeldNode<T> extends SignalNode<T> implements Held<T>, FedSource<T>, Receiver {
  readonly inlet: StreamInlet;
  /** Set until its first late value, if an effect or a derivation has made it. */
  private remakes: Remakes | null = null;

  constructor(source: Observable<T>, initial: T | typeof NO_VALUE, kind: Remade = 'held stream') {
    super(0, 1, initial as T);
    const remakes = Remakes.begin(kind);
    const owner = currentOwner();
    const intake = new Intake(this, ownerGuard(owner));
    this.inlet = new StreamInlet(this, intake);
    intake.add(() => this.end());
    owner?.adopt(intake);
    if (!intake.closed) intake.connect(source);
    this.remakes = remakes;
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

  mark(): void {
    this.inlet.mark();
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
    if (this.remakes?.notes(this, value)) this.remakes = null;
    const { undo } = ctx;
    ctx.undo = null;
    const cause = causeOfChange();
    if (cause !== null) noteFed(this, cause);
    assign(this, value, cause);
    ctx.undo = undo;
  }

  private end(): void {
    this.flags |= Flag.Disposed;
    this.inlet.intake.marked = false;
    if (this.subs !== null) withinTurn(() => invalidate(this, causeOfChange()));
  }

  unsubscribe(): void {
    this.inlet.intake.unsubscribe();
  }

  [dispose](): void {
    this.unsubscribe();
  }
}
