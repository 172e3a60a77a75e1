import { compareWrites, type Cause } from './cause';
import { ctx } from './context';
import { marks, type Demand } from './feed';
import { FEW, Gate } from './gate';
import type { Port } from './port';

/** Releases in the order of the writes, and within one write by rank: `merge` and `race`. */
export class WriteOrderGate extends Gate {
  /** Whether the input being pulled also goes first within one write. */
  private rivalWinsTies = false;
  /** As of this `marks.version`: whether the marked ports are in order, and the first of them. */
  private surveyedAt = -1;
  private inOrder = false;
  private firstDue = 0;

  /** A wide merge whose inputs speak in their order must not compare each with all the others. */
  protected override isContested(port: Port): boolean {
    const { dueCount } = this.feed;
    if (dueCount <= FEW) return this.hasRival(port);
    if (this.surveyedAt !== marks.version) this.survey();
    while (this.firstDue < dueCount - 1 && this.dueAt(this.firstDue) === null) this.firstDue++;
    const leads = this.dueAt(this.firstDue) === port && port.feed.markedBy === ctx.cause;
    return !(this.inOrder && leads) && this.hasRival(port);
  }

  private survey(): void {
    this.surveyedAt = marks.version;
    this.firstDue = 0;
    this.inOrder = true;
    let previous: Port | null = null;
    for (let i = 0; i < this.feed.dueCount && this.inOrder; i++) {
      const port = this.dueAt(i);
      if (port === null) continue;
      if (previous !== null)
        this.inOrder = !this.goesBefore(port, previous, previous.feed.markedBy);
      previous = port;
    }
  }

  /** Whether what `rival` was marked for goes before a value with `cause` on `port`. */
  private goesBefore(rival: Port, port: Port, cause: Cause): boolean {
    const order = compareWrites(rival.feed.markedBy, cause);
    return order < 0 || (order === 0 && this.tieOrder(rival, port) < 0);
  }

  /** Negative if `a` goes before `b` within one write. */
  protected tieOrder(a: Port, b: Port): number {
    return a.rank - b.rank;
  }

  protected override precedes(rival: Port, port: Port): boolean {
    return this.goesBefore(rival, port, port.last?.cause ?? ctx.cause);
  }

  protected override pullPort(rival: Port, port: Port): void {
    this.rivalWinsTies = this.tieOrder(rival, port) < 0;
    super.pullPort(rival, port);
  }

  override admits(cause: Cause): boolean {
    const order = compareWrites(cause, this.pullingFor);
    return (order < 0 || (order === 0 && this.rivalWinsTies)) && super.admits(cause);
  }

  protected override compare(a: Port, b: Port): number {
    return compareWrites(a.first!.cause, b.first!.cause) || this.tieOrder(a, b);
  }

  protected override pullInputs(demand: Demand): void {
    this.collectInputs(demand);
  }
}
