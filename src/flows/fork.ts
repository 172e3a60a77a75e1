import { ctx } from '../engine/core/context';
import { Kind } from '../engine/core/notification';
import { Fiber, type AnyBody, type Parent } from './fiber';
import type { Listener, Waiter } from './listener';
import type { Runner } from './runner';
import { StepBase } from './step';

/** Runs bodies side by side: `par`. */
export class Parallel extends StepBase implements Parent {
  private fiber!: Fiber;
  private children: Fiber[] = [];
  private readonly results: unknown[] = [];
  private open: number;

  constructor(
    runner: Runner,
    private readonly bodies: AnyBody[],
  ) {
    super(runner, 'par');
    this.open = bodies.length;
  }

  start(fiber: Fiber): void {
    this.fiber = fiber;
    this.children = this.bodies.map((body, i) => new Fiber(this.runner, body, this, fiber, i));
    if (this.open === 0) fiber.wake(false, []);
  }

  finished(child: Fiber, failed: boolean, result: unknown): void {
    if (failed) {
      this.fiber.wakeAfterCancel(true, result);
    } else {
      this.results[child.index] = result;
      if (--this.open === 0) this.fiber.wake(false, this.results);
    }
  }

  cancel(): void {
    this.fiber.abortAll(this.children);
  }
}

/** Runs a body, once or again and again, under a stop: `abortOn`, `loopUntil`, `loopEndUntil`. */
export class Until extends StepBase implements Parent, Waiter {
  fiber!: Fiber;
  /** The stop's listener, until it has spoken. */
  listener: Listener | null = null;
  /** The number of the last write that was made before this step began. */
  since = 0;
  private child: Fiber | null = null;
  private stopValue: unknown = undefined;

  constructor(
    runner: Runner,
    name: 'abortOn' | 'loopUntil' | 'loopEndUntil',
    private readonly stop: unknown,
    private readonly body: AnyBody,
  ) {
    super(runner, name);
  }

  start(fiber: Fiber): void {
    this.fiber = fiber;
    this.since = ctx.writes;
    this.listener = this.runner.listen(this.name, this.stop, this, 0);
    this.child = new Fiber(this.runner, this.body, this, fiber, 0);
  }

  hear(_listener: Listener, kind: Kind, value: unknown): void {
    // As with `takeUntil`, a stop that completes stops nothing.
    if (kind === Kind.Complete) return;
    if (kind === Kind.Next && this.name === 'loopEndUntil') {
      this.stopValue = value;
      return this.stopListening();
    }
    const failed = kind === Kind.Error;
    this.fiber.hasWaited = true;
    this.fiber.wakeAfterCancel(failed, failed || this.name === 'loopUntil' ? value : undefined);
  }

  finished(child: Fiber, failed: boolean, result: unknown): void {
    if (failed || this.name === 'abortOn') return this.fiber.wakeAfterCancel(failed, result);
    if (this.listener === null) return this.fiber.wake(false, this.stopValue);
    if (child.hasWaited) return child.restart();
    const message = `The body of ${this.name}() ended without waiting, so the loop would never end. Give each pass a step that waits.`;
    this.fiber.wakeAfterCancel(true, new Error(message));
  }

  private stopListening(): void {
    if (this.listener !== null) this.runner.release(this.listener);
    this.listener = null;
  }

  cancel(): void {
    this.stopListening();
    if (this.child !== null) this.fiber.abortAll([this.child]);
  }
}
