import type { Observer, Subscriber } from 'rxjs';
import type { Cause } from '../core/cause';
import { ctx } from '../core/context';
import { reportUnhandled } from '../core/errors';
import type { End } from '../core/feed';
import { Kind, notify } from '../core/notification';
import { isThreatened, obey, Delivery, type Guard, type Verdict } from './guard';
import type { Hub } from './hub';
import { endOf, Intake, sinkOf, type Receiver } from './intake';
import type { Tap } from './tap';
import { giveUpstream } from './upstream';

/** Feeds a hub from upstream. What it passes on keeps its cause, and joins can pull through it. */
export class Relay<T> implements Receiver {
  /** The subscription to what is upstream. */
  readonly intake: Intake = new Intake(this, null);
  leadsTo: End | null = null;
  straightTo: Hub | undefined = undefined;

  /**
   * @param target The subject that gets each notification.
   * @param hub The hub behind it; `undefined` if it is a stock subject.
   * @param onEnd Called before an error or the completion is passed on.
   */
  constructor(
    readonly target: Observer<T>,
    readonly hub: Hub | undefined,
    private readonly onEnd?: (failed: boolean, error: unknown) => void,
  ) {
    if (hub !== undefined) giveUpstream(hub).intake = this.intake;
  }

  /** Makes it ready to be connected. @param subscriber The one for whose sake that is done. */
  for(guard: Guard | null, subscriber?: Subscriber<never>): Intake {
    const { intake } = this;
    intake.guard = guard;
    if (subscriber === undefined) return intake;
    this.leadsTo = endOf(subscriber);
    intake.defers = sinkOf(subscriber)?.defers === true;
    return intake;
  }

  connecting(): void {
    if (this.hub !== undefined) this.hub.upstream!.connectingAfter = ctx.writes;
  }

  connected(): void {
    if (this.hub !== undefined) this.hub.upstream!.connectingAfter = -1;
  }

  expose(): void {
    this.hub?.expose();
  }

  grow(isOpen: boolean): void {
    this.hub?.grow(isOpen);
  }

  onward(): Tap[] {
    const taps: Tap[] = [];
    for (let tap = this.hub?.firstTap; tap; tap = tap.next) taps.push(tap);
    return taps;
  }

  mark(): void {
    this.hub?.mark();
  }

  receive(kind: Kind, value: unknown): void {
    const { hub } = this;
    try {
      if (kind !== Kind.Next) this.onEnd?.(kind === Kind.Error, value);
      if (hub !== undefined) hub.relaying = true;
      if (this.straightTo !== undefined) this.straightTo.send(kind, value);
      else if (kind === Kind.Next) this.target.next(value as T);
      else notify(this.target, kind, value);
    } catch (error) {
      reportUnhandled(error);
    }
    if (hub !== undefined) hub.relaying = false;
    if (kind !== Kind.Next) this.intake.unsubscribe();
  }

  ended(): void {
    this.intake.marked = false;
  }
}

/** A run that would end with the input of a join is as much that input's code as any operator. */
export class SubscribersGuard implements Guard {
  readonly outerGuard = null;
  private asking = false;

  constructor(private readonly hub: Hub) {}

  /** The guard that all the hub's subscribers have, if they have the same. */
  get common(): Guard | null {
    const guard = this.hub.firstTap?.sink?.guard;
    if (!guard) return null;
    let guarded = 0;
    for (let tap = this.hub.firstTap; tap?.sink?.guard === guard; tap = tap.next) guarded++;
    return guarded === this.hub.subscribers ? guard : null;
  }

  mayGoFirst(cause: Cause): boolean {
    if (this.asking) return false;
    this.asking = true;
    const mayGo = isThreatened(this.common, cause);
    this.asking = false;
    return mayGo;
  }

  goFirst(cause: Cause, delivery: Delivery): Verdict {
    // While it is being connected it has nothing to replay to whoever the guard would bring here.
    const guard = this.asking || delivery === Delivery.Replay ? null : this.common;
    if (guard === null) return true;
    this.asking = true;
    try {
      return obey(guard, cause, delivery);
    } finally {
      this.asking = false;
    }
  }
}
