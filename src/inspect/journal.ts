/** Keeps steps, and groups them into turns. All that it keeps is bounded, and is plain data. */
import { ctx } from '../engine/core/context';
import { atTurnEnd, turn as engineTurn } from '../engine/core/turn';
import { CallSite } from './call-site';
import { Directory } from './nodes';
import type { TraceStep, TraceTurn } from './types';
import { line, printable } from './wording';

export type Step = { -readonly [K in keyof TraceStep]: TraceStep[K] };
export type Facts = Pick<Step, 'action'> & Partial<Pick<Step, 'key' | 'before' | 'after'>>;

/** Feedback can make a chain of a million causes, and its last step would keep them all. */
const MAX_CHAIN = 100;

interface Ancestry {
  readonly depth: number;
  readonly origin: TraceStep;
  readonly serial: number;
  readonly turn: number;
}

export class Journal {
  readonly directory = new Directory();
  readonly turns: TraceTurn[] = [];
  /** The number of the turn that is open, or else of the last one. */
  count = 0;
  /** Intercepted calls in progress. No turn closes inside one. */
  private calls = 0;
  private open: { steps: Step[]; omitted: number } | null = null;
  private awaitsEnd = false;
  private serial = 0;
  private readonly ancestries = new WeakMap<TraceStep, Ancestry>();
  private readonly latest = new WeakMap<object, Step>();

  /** @param onClose Called at the end of each turn. */
  constructor(
    private readonly limits: { turns: number; steps: number },
    private readonly onClose: () => void,
  ) {}

  lastStepOf(node: object): Step | undefined {
    return this.latest.get(node);
  }

  isOfThisTurn(step: TraceStep): boolean {
    return this.open !== null && this.ancestries.get(step)!.turn === this.count;
  }

  /** Later steps have higher numbers. */
  serialOf(step: TraceStep): number {
    return this.ancestries.get(step)!.serial;
  }

  /** @param site Where it happened, if that is not here. */
  add(node: object, facts: Facts, causes: (TraceStep | undefined)[], site?: CallSite): Step {
    const open = this.open ?? this.openTurn();
    const known = [...new Set(causes)].filter((cause) => cause !== undefined);
    const step: Step = { node: this.directory.of(node), ...facts, causes: known };
    const origin = known.length === 0 ? step : this.ancestries.get(known[0])!.origin;
    let depth = known.reduce((most, cause) => Math.max(most, this.ancestries.get(cause)!.depth), 0);
    if (depth >= MAX_CHAIN) {
      Object.assign(step, { causes: [origin], abridged: true });
      depth = 1;
    }
    this.ancestries.set(step, {
      depth: depth + 1,
      origin,
      serial: ++this.serial,
      turn: this.count,
    });
    this.latest.set(node, step);
    const fits = open.steps.length < this.limits.steps;
    if (fits) open.steps.push(step);
    else open.omitted++;
    if (known.length === 0 || (fits && facts.action === 'write')) {
      // Read at once: until then, a stack keeps the receiver of each of its frames alive.
      step.site = (site ?? new CallSite(facts.action === 'write' ? 'write' : undefined)).find();
    }
    return step;
  }

  /** Takes back a write that changed nothing, unless something has followed it. */
  retract(node: object, step: Step, previous: Step | undefined): void {
    const { open } = this;
    if (open === null || this.serialOf(step) !== this.serial) return;
    if (open.steps.at(-1) === step) open.steps.pop();
    else open.omitted--;
    if (previous === undefined) this.latest.delete(node);
    else this.latest.set(node, previous);
  }

  /** Runs an intercepted call. */
  during(call: () => unknown): unknown {
    this.calls++;
    try {
      return call();
    } finally {
      if (--this.calls === 0 && this.open !== null) this.closeInTime();
    }
  }

  private openTurn(): { steps: Step[]; omitted: number } {
    const turn = { number: ++this.count, steps: [] as Step[], omitted: 0 };
    const text = (): string =>
      [`turn ${turn.number}`, ...turn.steps.map(line)]
        .concat(turn.omitted === 0 ? [] : `and ${turn.omitted} more`)
        .join('\n  ');
    this.turns.push(printable(turn, text));
    return (this.open = turn);
  }

  private closeInTime(): void {
    if (!ctx.inTurn && ctx.depth === 0 && !engineTurn.pending) return this.close();
    if (this.awaitsEnd) return;
    this.awaitsEnd = true;
    atTurnEnd(() => {
      this.awaitsEnd = false;
      if (this.calls === 0) this.close();
    });
  }

  private close(): void {
    if (this.open?.steps.length === 0) {
      this.turns.pop();
      this.count--;
    }
    if (this.turns.length > this.limits.turns) this.turns.shift();
    this.open = null;
    this.onClose();
  }
}
