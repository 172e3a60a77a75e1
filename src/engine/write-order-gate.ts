import { compareWrites, type Cause } from './cause';
import { ctx } from './context';
import type { Demand } from './feed';
import { Gate } from './gate';
import type { Port } from './port';

/** Releases in the order of the writes, and within one write by rank: `merge` and `race`. */
export class WriteOrderGate extends Gate {
  /** Whether the input being pulled also goes first within one write. */
  private rivalWinsTies = false;
  private rank = 0;

  protected override precedes(rival: Port, port: Port): boolean {
    this.rank = port.rank;
    const { markedBy } = rival;
    const order = markedBy === null ? -1 : compareWrites(markedBy, port.last?.cause ?? ctx.cause);
    return order < 0 || (order === 0 && rival.rank < port.rank);
  }

  protected override pullPort(port: Port): void {
    this.rivalWinsTies = port.rank < this.rank;
    super.pullPort(port);
  }

  override admits(cause: Cause): boolean {
    const order = compareWrites(cause, this.pullingFor);
    return (order < 0 || (order === 0 && this.rivalWinsTies)) && super.admits(cause);
  }

  protected override compare(a: Port, b: Port): number {
    return compareWrites(a.first!.cause, b.first!.cause) || a.rank - b.rank;
  }

  protected override pullInputs(demand: Demand): void {
    this.collectInputs(demand);
  }
}
