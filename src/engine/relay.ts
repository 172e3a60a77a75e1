import type { Observable, Observer } from 'rxjs';
import type { Guard } from './feed';
import type { Hub } from './hub';
import { Junction } from './junction';
import { connect } from './port';
import { Intake, reportUnhandled } from './rxjs-internals';
import { Kind, notify } from './notification';

/**
 * The subscription through which a hub is fed from upstream. What it passes on keeps its cause,
 * and joins can pull through it.
 */
export class Relay<T> extends Intake<T> {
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
    super(hub ?? new Junction(null));
  }

  /** @param guard That of the subscriber for whose sake the connection is made. */
  connectTo(source: Observable<T>, guard: Guard | null): void {
    const { hub } = this;
    if (hub === undefined) return connect(source, this);
    hub.guard = guard;
    hub.isConnected = hub.connecting = true;
    try {
      connect(source, this);
    } finally {
      hub.connecting = false;
    }
  }

  protected _next(value: T): void {
    this.forward(Kind.Next, value);
  }

  protected _error(error: unknown): void {
    this.forward(Kind.Error, error);
    this.unsubscribe();
  }

  protected _complete(): void {
    this.forward(Kind.Complete, undefined);
    this.unsubscribe();
  }

  private forward(kind: Kind, value: unknown): void {
    const { hub } = this;
    try {
      if (kind !== Kind.Next) this.onEnd?.(kind === Kind.Error, value);
      if (hub !== undefined) hub.relaying = true;
      notify(this.target, kind, value);
    } catch (error) {
      reportUnhandled(error);
    }
    if (hub !== undefined) hub.relaying = false;
  }
}
