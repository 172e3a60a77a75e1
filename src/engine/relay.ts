import type { Observable, Observer } from 'rxjs';
import { connect } from './connect';
import { reportUnhandled } from './errors';
import { deadEnd, type Guard } from './feed';
import type { Hub } from './hub';
import { Kind, notify } from './notification';
import { Intake, type Receiver } from './rxjs-internals';

/** Feeds a hub from upstream. What it passes on keeps its cause, and joins can pull through it. */
export class Relay<T> implements Receiver {
  /** The subscription to what is upstream. */
  readonly intake: Intake;

  /**
   * @param target The subject that gets each notification.
   * @param hub The hub behind it; `undefined` if it is a stock subject.
   * @param onEnd Called before an error or the completion is passed on.
   */
  constructor(
    private readonly target: Observer<T>,
    private readonly hub: Hub | undefined,
    private readonly onEnd?: (failed: boolean, error: unknown) => void,
  ) {
    this.intake = new Intake(hub?.feed ?? deadEnd(null), this);
  }

  /** @param guard That of the subscriber for whose sake the connection is made. */
  connectTo(source: Observable<T>, guard: Guard | null): void {
    const { hub } = this;
    if (hub === undefined) return connect(source, this.intake);
    hub.feed.guard = guard;
    hub.intake = this.intake;
    hub.connecting = true;
    try {
      connect(source, this.intake);
    } finally {
      hub.connecting = false;
    }
  }

  receive(kind: Kind, value: unknown): void {
    const { hub } = this;
    try {
      if (kind !== Kind.Next) this.onEnd?.(kind === Kind.Error, value);
      if (hub !== undefined) hub.relaying = true;
      if (kind === Kind.Next) this.target.next(value as T);
      else notify(this.target, kind, value);
    } catch (error) {
      reportUnhandled(error);
    }
    if (hub !== undefined) hub.relaying = false;
    if (kind !== Kind.Next) this.intake.unsubscribe();
  }
}
