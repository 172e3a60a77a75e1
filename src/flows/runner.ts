import { noop, skip, type Observable, type ObservableInput, type Subscriber } from 'rxjs';
import { ctx, isClearToDeliver } from '../engine/core/context';
import type { Kind } from '../engine/core/notification';
import type { Owner } from '../engine/core/owner';
import type { Port } from '../engine/streams/port';
import { commit, withinTurn, type Job } from '../engine/core/turn';
import { Signal } from '../signals/signal';
import { toObservable } from '../support/inputs';
import { begin, Fiber, type AnyBody, type Parent } from './fiber';
import { FlowGate } from './flow-gate';
import { Listener, type Waiter } from './listener';
import { selfOf } from './self';
import type { StepBase } from './step';
import type { Flow } from './types';
import { completions } from './wait';

/** New subscriptions that one activation may make. More means that its steps never have to wait. */
const MAX_SUBSCRIPTIONS = 100_000;

/** Listeners kept for reuse within one activation. It bounds the search for one. */
const MAX_IDLE = 1000;

/** What sets the three kinds of flow apart. */
export interface Output {
  readonly caller: string;
  /** Whether a value goes out at once, or when the flow next waits. */
  readonly immediate: boolean;
  /** The flow has failed, and its subscriber is about to be told. */
  report(error: unknown): void;
}

/**
 * Runs one flow, as a join whose inputs come and go. An *activation* takes one event, and runs the
 * flow's bodies until all of them wait again. Like an effect's run, it batches their writes.
 */
export class Runner implements Parent {
  readonly gate: FlowGate;
  readonly self: Flow<unknown> = selfOf(this);
  running = false;
  /** A step that was made, and has not been passed to `yield*` yet. */
  looseStep: StepBase | null = null;
  /** The listener whose event is being handled. */
  lastHeard: Listener | null = null;
  root: Fiber | null = null;
  private readonly tasks: (Job | null)[] = [];
  private taskCount = 0;
  /** Listeners that nobody waits on. They close unless a wait takes them in this activation. */
  private readonly idle: Listener[] = [];
  private subscriptions = 0;
  private mirror: Port | null = null;
  private readonly outbox: unknown[] = [];
  private posted = 0;
  private sent = 0;
  private outcome: { failed: boolean; error: unknown } | null = null;

  constructor(
    readonly fn: AnyBody,
    readonly owner: Owner | null,
    private readonly out: Subscriber<unknown>,
    private readonly output: Output,
  ) {
    this.gate = new FlowGate(out, output.caller);
  }

  /** Throws if `fn` is no generator function. Later errors go to the output. */
  start(): void {
    const steps = begin(this.fn, this);
    this.out.add(() => this.run({ perform: noop }));
    if (this.out.closed) return;
    this.run({ perform: () => (this.root = new Fiber(this, this.fn, this, null, 0, steps)) });
  }

  get isEnding(): boolean {
    return this.out.closed || this.outcome !== null;
  }

  enqueue(task: Job): void {
    this.tasks[this.taskCount++] = task;
  }

  private run(task: Job): void {
    this.enqueue(task);
    if (!this.running) withinTurn(() => this.drive(null, 0, undefined));
  }

  activate(listener: Listener, kind: Kind, value: unknown): void {
    if (isClearToDeliver()) this.drive(listener, kind, value);
    else withinTurn(this.drive.bind(this, listener, kind, value));
  }

  private drive(listener: Listener | null, kind: Kind, value: unknown): void {
    const { owner } = ctx;
    this.running = true;
    this.subscriptions = 0;
    ctx.depth++;
    try {
      listener?.tell(kind, value);
      for (let i = 0; i < this.taskCount; i++) {
        const task = this.tasks[i]!;
        this.tasks[i] = null;
        if (!this.isEnding) task.perform();
      }
      if (this.isEnding) this.stop();
      while (this.idle.length !== 0) this.idle.pop()!.close();
    } finally {
      this.taskCount = 0;
      this.lastHeard = null;
      this.running = false;
      ctx.owner = owner;
      ctx.depth--;
    }
    this.flush();
    commit();
  }

  private stop(): void {
    const { root } = this;
    this.root = null;
    try {
      root?.abortAll([root]);
    } catch (error) {
      if (this.outcome?.failed) this.output.report(error);
      else this.outcome = { failed: true, error };
    }
    this.stopMirroring();
  }

  private flush(): void {
    const { outbox, out } = this;
    // A subscriber may activate the flow again, and that activation then carries on from here.
    while (this.sent < this.posted) {
      const value = outbox[this.sent];
      outbox[this.sent++] = 0;
      out.next(value);
    }
    this.sent = this.posted = 0;
    const { outcome } = this;
    if (outcome === null) return;
    this.outcome = null;
    if (!outcome.failed) return out.complete();
    this.output.report(outcome.error);
    out.error(outcome.error);
  }

  finished(_root: Fiber | null, failed: boolean, error: unknown): void {
    this.outcome ??= { failed: failed && !completions.has(error as object), error };
  }

  expectNoLooseStep(): void {
    const step = this.looseStep;
    if (step === null) return;
    this.looseStep = null;
    throw new TypeError(
      `self.${step.name}() does nothing by itself. Write yield* self.${step.name}(…). As a body, pass () => self.${step.name}(…); as a source, pass a stream such as timer(ms).`,
    );
  }

  isListeningTo(source: unknown): boolean {
    return this.idle.some((listener) => listener.source === source);
  }

  /** Listens to `source` for `waiter`, on the subscription of the wait before if there is one. */
  listen(caller: string, source: unknown, waiter: Waiter, index: number): Listener {
    const kept = this.takeIdle(source);
    const observable = kept === null ? this.observableOf(caller, source) : null;
    const listener = kept ?? new Listener(this, source);
    listener.waiter = waiter;
    listener.index = index;
    if (observable === null) listener.catchUp();
    else listener.subscribeTo(observable);
    return listener;
  }

  private takeIdle(source: unknown): Listener | null {
    const { idle } = this;
    for (let i = idle.length - 1; i >= 0; i--) {
      const listener = idle[i];
      if (listener.source !== source) continue;
      idle[i] = idle[idle.length - 1];
      idle.pop();
      return listener;
    }
    return null;
  }

  newInput(listener: Listener): Port {
    if (++this.subscriptions > MAX_SUBSCRIPTIONS) {
      throw new Error(
        'A flow took 100,000 steps without waiting. Give its loop a step that waits.',
      );
    }
    return this.gate.input(0, listener).guarded();
  }

  private observableOf(caller: string, source: unknown): Observable<unknown> {
    const observable = toObservable(caller, source as ObservableInput<unknown>);
    return observable instanceof Signal ? observable.pipe(skip(1)) : observable;
  }

  release(listener: Listener): void {
    listener.waiter = null;
    if (listener.failed) return listener.close();
    // A second listener to the source that has just spoken would bring the same event again.
    const { lastHeard, idle } = this;
    if (lastHeard !== listener && lastHeard?.source === listener.source) return listener.close();
    if (idle.push(listener) > MAX_IDLE) idle.shift()!.close();
  }

  emit(value: unknown): void {
    this.expectOutput('emit');
    this.stopMirroring();
    this.send(value);
  }

  switchTo(source: Observable<unknown>): void {
    this.expectOutput('switchTo');
    this.stopMirroring();
    if (this.isEnding) return;
    this.mirror = this.gate.input(0, {
      next: (value: unknown) => this.send(value),
      error: (error) => this.run({ perform: () => this.finished(null, true, error) }),
      complete: noop,
    });
    this.mirror.guarded().intake.connect(source);
  }

  private expectOutput(method: string): void {
    if (this.output.caller !== 'reactor') return;
    throw new TypeError(`A reactor has no output for ${method}(). Use signalFlow or streamFlow.`);
  }

  private stopMirroring(): void {
    this.mirror?.intake.unsubscribe();
    this.mirror = null;
  }

  private send(value: unknown): void {
    if (!this.running && this.posted === 0) return this.out.next(value);
    // Inside a transaction a signal's value waits too, for the transaction may yet take it back.
    if (this.output.immediate && ctx.undo === null && this.posted === 0)
      return this.out.next(value);
    ctx.undo?.push(this.truncate.bind(this, this.posted));
    this.outbox[this.posted++] = value;
  }

  private truncate(length: number): void {
    this.posted = Math.min(this.posted, length);
  }
}
