import type { Subscription } from 'rxjs';
import { ctx } from '../engine/core/context';
import { Children } from '../engine/core/children';
import type { Owner } from '../engine/core/owner';
import type { Job } from '../engine/core/turn';
import type { Runner } from './runner';
import { StepBase } from './step';
import type { Body, Step } from './types';

export type AnyBody = Body<unknown>;

/** Whoever started a fiber. */
export interface Parent {
  finished(child: Fiber, failed: boolean, result: unknown): void;
}

// Every generator function has a prototype of its own, and a body is often a new function. Looking
// its methods up on each would defeat V8's caches, so real generators get the shared ones.
const Generator = /* @__PURE__ */ Object.getPrototypeOf(function* () {}) as {
  prototype: Step<unknown>;
};
const { next: resume, return: leave } = Generator.prototype;

function isGeneratorFunction(body: AnyBody): boolean {
  return Object.getPrototypeOf(body) === Generator;
}

/** Starts `body`, with a clear error if it is no generator function. */
export function begin(body: AnyBody, runner: Runner): Step<unknown> {
  const steps = body(runner.self) as Partial<Step<unknown>> | undefined;
  if (typeof steps?.throw === 'function' && Symbol.iterator in steps) return steps as Step<unknown>;
  throw new TypeError(
    "A flow's body must be a generator function. Write function* (self) { … }, with the * and without async.",
  );
}

/** One running body of a flow. It owns the effects and flows that the body makes. */
export class Fiber implements Owner, Job {
  readonly owner: Owner | null;
  /** The step that it is suspended in. */
  step: StepBase | null = null;
  /** In this pass, it or a body inside it has waited. */
  hasWaited = false;
  children: Children | null = null;
  private readonly native: boolean;
  private ended = false;
  private failed = false;
  private input: unknown = undefined;

  /** @param index Its place among the bodies of its parent. */
  constructor(
    private readonly runner: Runner,
    private readonly body: AnyBody,
    private readonly parent: Parent,
    readonly outer: Fiber | null,
    readonly index: number,
    private steps: Step<unknown> | null = null,
  ) {
    this.native = isGeneratorFunction(body);
    this.owner = outer ?? runner.owner;
    runner.enqueue(this);
  }

  adopt(child: Subscription): void {
    (this.children ??= new Children()).add(child);
  }

  catchUp(): void {
    this.owner?.catchUp();
  }

  /** Resumes it soon, with a result or with an error to throw at its `yield*`. */
  wake(failed: boolean, input: unknown): void {
    this.step = null;
    this.failed = failed;
    this.input = input;
    this.runner.enqueue(this);
  }

  /** Cancels its step, then wakes it. An error from a `finally` block takes the result's place. */
  wakeAfterCancel(failed: boolean, input: unknown): void {
    try {
      this.step?.cancel();
    } catch (error) {
      return this.wake(true, error);
    }
    this.wake(failed, input);
  }

  /** Runs its body again. */
  restart(): void {
    this.hasWaited = this.ended = false;
    this.wake(false, undefined);
  }

  perform(): void {
    if (this.ended) return;
    const { runner, input } = this;
    let result: IteratorResult<unknown>;
    this.input = undefined;
    ctx.owner = this;
    try {
      const { body, native } = this;
      const steps = (this.steps ??= native ? body(runner.self) : begin(body, runner));
      if (this.failed) result = steps.throw(input);
      else result = native ? resume.call(steps, input) : steps.next(input);
      if (result.done) runner.expectNoLooseStep();
    } catch (error) {
      return this.finish(true, error);
    }
    if (result.done) return this.finish(false, result.value);
    try {
      const step = this.expectStep(result.value);
      if (!runner.isEnding) (this.step = step).start(this);
    } catch (error) {
      this.wakeAfterCancel(true, error);
    }
  }

  private expectStep(yielded: unknown): StepBase {
    if (yielded instanceof StepBase && yielded.begun) return yielded;
    this.runner.looseStep = null;
    const step = yielded instanceof StepBase ? `self.${yielded.name}(…)` : 'self.next(source)';
    throw new TypeError(`A flow used yield without the *. Write yield* ${step}.`);
  }

  private finish(failed: boolean, result: unknown): void {
    this.end();
    this.parent.finished(this, failed, result);
  }

  private end(): void {
    this.ended = true;
    this.steps = this.runner.looseStep = null;
    if (this.hasWaited && this.outer !== null) this.outer.hasWaited = true;
    const { children } = this;
    this.children = null;
    children?.end();
  }

  /** Aborts them all, even if a `finally` block throws; then throws what was thrown. */
  abortAll(fibers: Fiber[]): void {
    const errors: unknown[] = [];
    for (const fiber of fibers) fiber.abort(errors);
    if (errors.length > 1) throw new AggregateError(errors, 'Several finally blocks threw');
    if (errors.length === 1) throw errors[0];
  }

  /** Runs its `finally` blocks, innermost first. */
  private abort(errors: unknown[]): void {
    if (this.ended) return;
    try {
      this.step?.cancel();
    } catch (error) {
      errors.push(error);
    }
    this.step = null;
    ctx.owner = this;
    try {
      const { steps } = this;
      if (steps && !(this.native ? leave.call(steps, undefined) : steps.return(undefined)).done) {
        // Each further call abandons one such block, and goes on to the blocks around it.
        while (!steps.return(undefined).done);
        throw new Error(
          'A finally block cannot wait while its body is aborted. Move the step out.',
        );
      }
    } catch (error) {
      errors.push(error);
    }
    this.end();
  }
}
