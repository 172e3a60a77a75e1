import type { Cause } from '../../core/cause';
import type { Feed } from '../../core/feed';
import { Kind } from '../../core/notification';
import type { View } from '../../core/view';
import { Mode, type Demand } from '../demand';
import { Occasion } from '../gate';
import type { Port } from '../port';
import { hurryWritersAbove } from '../waiting';
import { SteppingGate } from './stepping-gate';

/** The input of rank 0 sees all that the others have for it: `withLatestFrom`. */
export class LatestGate extends SteppingGate {
  override rivalsOf(port: Port): number {
    return port.rank === 0 ? Infinity : 0;
  }

  protected override wins(_rival: Port, _theirs: Cause, port: Port): boolean {
    return port.rank === 0;
  }

  /** The source is subscribed last. */
  private get source(): Port | null {
    const { newest } = this.inputs;
    return newest?.rank === 0 ? newest : null;
  }

  override receive(port: Port, kind: Kind, value: unknown): void {
    if (port.rank === 0) hurryWritersAbove(this);
    super.receive(port, kind, value);
  }

  protected override isClear(port: Port, cause: Cause): boolean {
    const mayOvertake = port.rank !== 0 && cause.since !== 0 && this.source?.intake.marked;
    return !mayOvertake && super.isClear(port, cause);
  }

  protected override nextDue(demand: Demand | null): Port | null {
    const port = super.nextDue(demand);
    const { source } = this;
    if (port === null || port === source || !source?.first) return port;
    // The source's value may need the one that this replaces, and keeps its own place.
    return demand !== null || source.first.isDue() || source.last!.isDue() ? source : null;
  }

  protected override release(port: Port, occasion: Occasion): Feed | null {
    const { cause, kind } = port.first!;
    if (port.rank === 0) {
      const blocker = this.peek(port);
      if (blocker !== null && occasion !== Occasion.Replay) return blocker;
      return port.first && super.release(port, occasion, this.viewAt(port));
    }
    // An earlier value that is on its way to the source may need the value that this replaces.
    const { source } = this;
    const canWait = occasion <= Occasion.Due && kind === Kind.Next && source !== null;
    return (canWait && this.lookBehind(source, cause)) || super.release(port, occasion);
  }

  protected override pullRivals(port: Port, cause: Cause, view: View): Feed | null {
    return super.pullRivals(port, cause, view, Mode.TakeIn);
  }
}
