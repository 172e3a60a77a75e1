/** What the listeners of one recording share: its journal, and which step is running. */
import { Subscription } from 'rxjs';
import { ctx } from '../engine/core/context';
import type { Source } from '../engine/core/nodes';
import { Kind } from '../engine/core/notification';
import { shownBy } from '../streams/latest-value';
import type { CallSite } from './call-site';
import { intercept, type Around } from './intercept';
import { Journal, type Facts, type Step } from './journal';
import { preview } from './preview';
import type { TraceStep } from './types';

/** The code that is running. */
export interface Frame {
  /** What its writes and deliveries follow from. */
  cause(): Step | undefined;
  /** For a stock subject: which of its observers it is serving, and how deep into that one it is. */
  readonly fanOut?: { lane: number; depth: number };
  /** Only stock code has led here. */
  readonly foreign?: boolean;
  /** A new subscriber is being given a replay. */
  readonly replaying?: boolean;
}

/** A step that may have changed a source. It did if the version has moved since. */
interface Attempt {
  readonly step: Step | undefined;
  readonly version: number;
  readonly earlier: Step | undefined;
}

/** A notification as a step. `action` is what it is called if it is a value. */
export function factsOf(action: 'write' | 'run', kind: Kind, value: unknown): Facts {
  if (kind === Kind.Complete) return { action: 'complete' };
  return { action: kind === Kind.Next ? action : 'error', after: preview(value) };
}

export class Tracer extends Subscription {
  readonly journal: Journal;
  frame: Frame | null = null;
  /** Called at the end of each turn, to let go of what was kept for it. */
  readonly sweepers: (() => void)[] = [];
  /** For a step that a stock subject caused, the observer through which it did. */
  readonly lanes = new WeakMap<TraceStep, number>();
  /** Steps that ran because they were read or subscribed, and so against the flow of data. */
  readonly demanded = new WeakSet<TraceStep>();
  private readonly attempts = new WeakMap<object, Attempt>();

  constructor(limits: { turns: number; steps: number }) {
    super();
    this.journal = new Journal(limits, () => this.sweepers.forEach((sweep) => sweep()));
  }

  /** Intercepts a method for as long as the recording is open. */
  listen<Self extends object, Args extends unknown[] = []>(
    prototype: Self,
    key: string | symbol,
    around: Around<Self, Args>,
  ): void {
    this.add(intercept(prototype, key, around));
  }

  /** Records a step that follows from the running code, or from that of `frame`. */
  note(node: object, facts: Facts, frame = this.frame, site?: CallSite): Step {
    const step = this.journal.add(node, facts, [frame?.cause()], site);
    if (frame?.fanOut) this.lanes.set(step, frame.fanOut.lane);
    if (frame?.replaying) this.demanded.add(step);
    if (facts.action === 'write') ctx.undo?.push(() => (step.undone = true));
    return step;
  }

  /** Runs `call` as a consequence of `cause`. */
  under(cause: Step | undefined, call: () => unknown): unknown {
    return this.within({ cause: () => cause }, call);
  }

  within(frame: Frame, call: () => unknown): unknown {
    const outer = this.frame;
    this.frame = frame;
    try {
      return this.journal.during(call);
    } finally {
      this.frame = outer;
    }
  }

  /** Call it before `step` gives `source` a value, which may turn out equal to the old one. */
  mayChange(source: Source, step: Step | undefined): void {
    const attempt = this.attempts.get(source);
    this.attempts.set(source, { step, version: source.version, earlier: this.changeOf(source) });
    ctx.undo?.push(() =>
      attempt ? this.attempts.set(source, attempt) : this.attempts.delete(source),
    );
  }

  /** The step that gave `source` its value. */
  changeOf(source: Source): Step | undefined {
    const hub = shownBy.get(source);
    if (hub !== undefined) return this.journal.lastStepOf(hub.face);
    const attempt = this.attempts.get(source);
    return attempt?.version === source.version ? attempt.earlier : attempt?.step;
  }
}
