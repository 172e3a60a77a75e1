import type { Cause } from '../core/cause';
import { ctx } from '../core/context';
import { IDLE, type Place } from '../core/feed';
import type { Kind } from '../core/notification';
import type { Demand } from './demand';
import { horizon } from './horizon';
import { Entry, type Port } from './port';

/** Stands for a list until that gets its first port. Most gates never need one. */
const NO_PORTS: Port[] = [];

/** Beyond so many, unmarking inputs costs less than passing over them for each value. */
const MAX_PASSED_OVER = 64;

const MANY = 8;

const byRank = (a: Port, b: Port): number => a.rank - b.rank;

/** The ports of a gate. Only those that are marked or hold entries cost a turn anything. */
export class Inputs {
  newest: Port | null = null;
  /** Those that hold entries. */
  holding = NO_PORTS;
  /** The cause of all their entries, if that is one; and whether the lowest rank is last. */
  private onlyCause: Cause | null = null;
  private descends = false;
  /** The port whose value the gate is passing on, and the one before that, if that is still under way. */
  passing: Port | null = null;
  before: Port | null = null;
  /** A write by hand may lead to one of them. */
  exposed = false;
  /** The reach of one of them is open. */
  isOpen = false;
  /** The highest reach among them. */
  reach = 0;
  /** They have been made in the order of their ranks. */
  private ascend = true;
  /** Counts the entries that have been held. */
  arrivals = 0;
  /** The `ctx.level` at which the gate is pulling. What arrives at that level, it has asked for. */
  pullingAt = IDLE;
  /** From `start` on: the marked ones, and some that have been unmarked since. */
  private marked = NO_PORTS;
  private start = 0;
  private sorted = true;
  /** Counts the ports that have ended and stayed in `marked`. */
  private ended = 0;
  /** Walks in progress. Only the outermost may rearrange `marked`. */
  private walks = 0;

  /** Whether it holds nothing, and is not being pulled. */
  isIdle(): boolean {
    return this.holding.length === 0 && this.pullingAt === IDLE;
  }

  add(port: Port): void {
    port.older = this.newest;
    if (this.newest !== null) this.newest.newer = port;
    if (this.newest !== null && this.newest.rank > port.rank) this.ascend = false;
    this.newest = port;
  }

  remove(port: Port): void {
    const { older, newer } = port;
    if (older !== null) older.newer = newer;
    if (newer !== null) newer.older = older;
    else this.newest = older;
    this.empty(port);
    if (!port.listed) return;
    this.trim();
    if (port.listed && ++this.ended * 2 > this.marked.length) this.compact();
  }

  /** Drops the ports that have ended between two marked ones, as a `mergeMap`'s inners may. */
  private compact(): void {
    if (this.walks !== 0) return;
    const { marked } = this;
    let length = 0;
    for (let i = this.start; i < marked.length; i++) {
      const port = marked[i];
      if ((port.listed = port.intake.marked)) marked[length++] = port;
    }
    marked.length = length;
    this.start = this.ended = 0;
  }

  mark(port: Port): void {
    if (port.listed) return;
    const { marked } = this;
    port.listed = true;
    if (marked.length !== 0 && marked[marked.length - 1].rank > port.rank) this.sorted = false;
    if (marked === NO_PORTS) this.marked = [port];
    else marked.push(port);
  }

  /** Drops the unmarked ports at both ends of the list. */
  private trim(): void {
    if (this.walks !== 0) return;
    const { marked } = this;
    while (marked.length > this.start && !marked[marked.length - 1].intake.marked) {
      marked.pop()!.listed = false;
    }
    while (this.start < marked.length && !marked[this.start].intake.marked) {
      marked[this.start++].listed = false;
    }
    if (this.start * 2 < marked.length || this.start === 0) return;
    for (let i = this.start; i < marked.length; i++) marked[i - this.start] = marked[i];
    while (this.start !== 0) {
      marked.pop();
      this.start--;
    }
  }

  /** Whether a port other than `port` is marked, among those with a rank below `bound`. */
  hasMarked(port: Port | null, bound: number): boolean {
    const { marked } = this;
    for (let i = this.start; i < marked.length; i++) {
      const other = marked[i];
      if (other.rank >= bound && this.sorted) break;
      if (other !== port && other.rank < bound && other.intake.marked) return true;
    }
    return false;
  }

  /** Whether such a port may have something to come. It unmarks those that plainly have not. */
  mayGet(port: Port | null, bound: number): boolean {
    const { marked } = this;
    // Asked of all its ports, it is about to be unmarked, so none may be passed over.
    const limit = port === null ? 0 : horizon();
    const isOfOlder = port !== null && bound <= port.rank && this.ascend && !this.isOpen;
    if ((isOfOlder ? port.reachBefore : this.reach) < limit) return false;
    let hasSettled = false;
    for (let i = this.start; i < marked.length; i++) {
      const other = marked[i];
      if (other.rank >= bound && this.sorted) break;
      if (other === port || other.rank >= bound || !other.intake.marked) continue;
      if (other.intake.reach < limit && i - this.start < MAX_PASSED_OVER) continue;
      if (!other.intake.settle()) return true;
      hasSettled = true;
    }
    if (hasSettled) this.trim();
    return false;
  }

  /** Visits the marked ports with a rank below `bound`, lowest first. */
  eachMarked(bound: number, visit: (port: Port) => void): void {
    const { marked } = this;
    if (this.walks++ === 0 && !this.sorted) {
      marked.splice(0, this.start);
      marked.sort(byRank);
      this.start = 0;
      this.sorted = true;
    }
    try {
      for (let i = this.start; i < marked.length; i++) {
        const port = marked[i];
        if (port.rank >= bound && this.sorted) break;
        if (port.rank < bound && port.intake.marked) visit(port);
      }
    } finally {
      this.walks--;
    }
    this.trim();
  }

  pullOthers(port: Port, demand: Demand): void {
    this.eachMarked(Infinity, (other) => other !== port && this.pull(other, demand));
  }

  /** Has `port`'s source deliver what `demand` admits. The gate holds it. */
  pull(port: Port, demand: Demand): void {
    const { pullingAt } = this;
    this.pullingAt = ctx.level;
    try {
      port.intake.pull(demand);
    } finally {
      this.pullingAt = pullingAt;
    }
  }

  hold(port: Port, kind: Kind, value: unknown, cause: Cause, place: Place | null): void {
    if (this.onlyCause !== cause) this.onlyCause = this.holding.length === 0 ? cause : null;
    const entry = new Entry(kind, value, cause, ++this.arrivals, place);
    port.isMixed = port.last !== null && (port.isMixed || port.last.place?.feed !== place?.feed);
    if (port.last !== null) port.last.next = entry;
    else this.list(port);
    port.first ??= entry;
    port.last = entry;
  }

  private list(port: Port): void {
    ctx.holding++;
    this.descends = false;
    if (this.holding === NO_PORTS) this.holding = [port];
    else this.holding.push(port);
  }

  /** Takes the first entry of `port`. */
  shift(port: Port): Entry {
    const entry = port.first!;
    port.first = entry.next;
    if (port.first === null) this.empty(port);
    return entry;
  }

  /** Drops what `port` holds. */
  private empty(port: Port): void {
    if (port.last === null) return;
    port.first = port.last = null;
    ctx.holding--;
    const { holding } = this;
    const last = holding.pop()!;
    if (last === port) return;
    holding[holding.lastIndexOf(port)] = last;
    this.descends = false;
  }

  /** If many hold entries, and all of those have `cause`, the one with the lowest rank. */
  lowestOfMany(asker: Port, cause: Cause): Port | null {
    const { holding } = this;
    if (holding.length < MANY || this.onlyCause !== cause) return null;
    if (!this.descends) holding.sort((a, b) => byRank(b, a));
    this.descends = true;
    const lowest = holding[holding.length - 1];
    return lowest === asker || lowest.clearingAt !== ctx.level ? lowest : null;
  }
}
