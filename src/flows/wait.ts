import { EmptyError } from 'rxjs';
import { Kind } from '../engine/core/notification';
import type { Fiber } from './fiber';
import type { Listener, Waiter } from './listener';
import type { Runner } from './runner';
import { StepBase } from './step';

/** The errors thrown for a source that completed. Uncaught, they end a flow as a completion. */
export const completions = new WeakSet<object>();

function sourceCompleted(): Error {
  const error = new EmptyError();
  completions.add(error);
  return error;
}

/** Waits for one source. */
export class Wait extends StepBase implements Waiter {
  fiber!: Fiber;
  private listener: Listener | null = null;

  constructor(
    runner: Runner,
    name: string,
    private readonly source: unknown,
  ) {
    super(runner, name);
  }

  start(fiber: Fiber): void {
    this.fiber = fiber;
    this.listener = this.runner.listen(this.name, this.source, this, 0);
    // A condition that holds already is no wait, and so cannot pace a loop.
    if (this.name !== 'when' || !this.listener.hasAnswer) fiber.hasWaited = true;
  }

  hear(_listener: Listener, kind: Kind, value: unknown): void {
    this.cancel();
    this.fiber.wake(kind !== Kind.Next, kind === Kind.Complete ? sourceCompleted() : value);
  }

  cancel(): void {
    if (this.listener !== null) this.runner.release(this.listener);
    this.listener = null;
  }
}

/** Waits for the earliest of several sources. */
export class WaitForFirst extends StepBase implements Waiter {
  fiber!: Fiber;
  private readonly keys: string[];
  private readonly listeners: Listener[] = [];
  private open: number;

  constructor(
    runner: Runner,
    private readonly sources: Record<string, unknown>,
  ) {
    super(runner, 'first');
    this.keys = Object.keys(sources);
    this.open = this.keys.length;
  }

  start(fiber: Fiber): void {
    this.fiber = fiber;
    fiber.hasWaited = true;
    let answered = false;
    this.keys.forEach((key, index) => {
      const source = this.sources[key];
      // Once one has answered, no other is started; but one that is listened to stays so.
      if (answered && !this.runner.isListeningTo(source)) return;
      const listener = this.runner.listen('first', source, this, index);
      this.listeners.push(listener);
      answered ||= listener.hasAnswer;
    });
  }

  hear(listener: Listener, kind: Kind, value: unknown): void {
    if (kind === Kind.Complete && --this.open !== 0) return;
    const key = this.keys[listener.index];
    this.cancel();
    if (kind === Kind.Next) this.fiber.wake(false, { key, value });
    else this.fiber.wake(true, kind === Kind.Error ? value : sourceCompleted());
  }

  cancel(): void {
    for (const listener of this.listeners.splice(0)) this.runner.release(listener);
  }
}
