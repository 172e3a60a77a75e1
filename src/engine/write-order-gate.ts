import { compareWrites, type Cause } from './cause';
import { ctx } from './context';
import type { Demand } from './feed';
import { Gate } from './gate';
import type { Port } from './port';

/** Releases in the order of the writes, and within one write by rank: `merge` and `race`. */
export class WriteOrderGate extends Gate {
  /** Whether the input being pulled also goes first within one write. */
  private rivalWinsTies = false;

  /** Negative if `a` goes before `b` within one write. */
  protected tieOrder(a: Port, b: Port): number {
    return a.rank - b.rank;
  }

  protected override precedes(rival: Port, port: Port): boolean {
    const order = compareWrites(rival.feed.markedBy, port.last?.cause ?? ctx.cause);
    return order < 0 || (order === 0 && this.tieOrder(rival, port) < 0);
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
