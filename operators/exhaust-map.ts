import {
  identity,
  type exhaustAll as stockAll,
  type exhaustMap as stock,
  type Subscriber,
} from 'rxjs';
import { ExhaustingGate } from '../src/engine/streams/gates/dropping-gates';
import type { Handler } from '../src/engine/streams/port';
import { innerOf, selecting, type Project, type Select } from './support/inners';
import { joinOperator } from './support/join';

/** One subscription to an `exhaustMap`. It handles the outer input. */
class Exhaust implements Handler<unknown> {
  readonly gate: ExhaustingGate;
  private index = 0;
  private isActive = false;
  private outerDone = false;
  private readonly inner: Handler<unknown>;

  constructor(
    private readonly out: Subscriber<unknown>,
    private readonly project: Project,
  ) {
    this.gate = new ExhaustingGate(out, 'exhaustMap');
    this.inner = { next: (value) => out.next(value), complete: () => this.innerCompleted() };
  }

  next(value: unknown): void {
    if (this.isActive) return;
    const { project } = this;
    this.isActive = true;
    const source = innerOf(project(value, this.index++));
    this.gate.input(this.index, this.inner).intake.connect(source);
  }

  private innerCompleted(): void {
    this.isActive = false;
    if (this.outerDone) this.out.complete();
  }

  complete(): void {
    this.outerDone = true;
    if (!this.isActive) this.out.complete();
  }
}

/**
 * RxJS's `exhaustMap`. In a tie the outer goes first, so a value that ends the inner starts none.
 *
 * @example
 * clicks.pipe(exhaustMap(() => save()));
 */
export const exhaustMap = ((project: Project, select?: Select) =>
  joinOperator((_, subscriber) => {
    const outer = new Exhaust(subscriber, select ? selecting(project, select) : project);
    return outer.gate.input(0, outer).intake;
  })) as typeof stock;

/**
 * RxJS's `exhaustAll`. In a tie the outer goes first.
 *
 * @example
 * requests.pipe(exhaustAll());
 */
export const exhaustAll = (() => exhaustMap(identity as Project)) as typeof stockAll;
