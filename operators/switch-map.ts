import type { Observable, OperatorFunction, Subscriber, switchMap as stock } from 'rxjs';
import { Id } from '../src/engine/core/cause';
import { ctx } from '../src/engine/core/context';
import { supplierOf, withoutSupplier } from '../src/engine/streams/gates/outputs';
import { SwitchGate } from '../src/engine/streams/gates/switch-gate';
import type { Intake } from '../src/engine/streams/intake';
import type { Handler } from '../src/engine/streams/port';
import { expectFunction } from '../src/support/arguments';
import { innerOf, type Project, type Select } from './support/inners';
import { joinOperator } from './support/join';

/** One subscription to a `switchMap`. It handles the outer input. */
class Switch implements Handler<unknown> {
  readonly gate: SwitchGate;
  supplier: number = Id.None;
  private inner: Intake | null = null;
  private index = 0;
  private outerDone = false;
  /** It is ending one inner and making the next. Outer values that come meanwhile go in `backlog`. */
  private isSwitching = false;
  private backlog: unknown[] | null = null;

  constructor(
    readonly out: Subscriber<unknown>,
    private readonly project: Project,
    readonly select: Select | undefined,
  ) {
    this.gate = new SwitchGate(out, 'switchMap');
  }

  next(outer: unknown): void {
    if ((this.isSwitching && this.gate.feed.endsAt === 0) || this.backlog !== null) {
      (this.backlog ??= []).push(outer);
    } else {
      const source = this.switchTo(outer);
      this.inner!.connect(source);
    }
    if (this.backlog !== null) this.catchUp();
  }

  private catchUp(): void {
    while (this.backlog !== null && !this.isSwitching && !this.out.closed) {
      const value = this.backlog.shift();
      if (this.backlog.length === 0) this.backlog = null;
      const source = this.switchTo(value);
      this.inner!.connect(source);
    }
  }

  /** Ends the inner, and makes the next. Returns what that is to be connected to. */
  private switchTo(outer: unknown): Observable<unknown> {
    const { project } = this;
    this.isSwitching = true;
    this.supplier = supplierOf(ctx.cause);
    this.inner?.unsubscribe();
    const outerIndex = this.index++;
    const source = innerOf(project(outer, outerIndex));
    this.inner = this.gate.input(1, new Inner(this, outer, outerIndex)).guarded().intake;
    this.isSwitching = false;
    return source;
  }

  innerCompleted(): void {
    this.inner = null;
    if (this.outerDone && this.backlog === null) this.out.complete();
  }

  complete(): void {
    this.outerDone = true;
    if (this.inner === null && this.backlog === null) this.out.complete();
  }
}

/** Handles the inner input that one outer value has led to. */
class Inner implements Handler<unknown> {
  private index = 0;

  constructor(
    private readonly parent: Switch,
    private readonly outer: unknown,
    private readonly outerIndex: number,
  ) {}

  next(value: unknown): void {
    const { out, select, supplier } = this.parent;
    // The gate puts the cause back.
    if (supplier !== Id.None) ctx.cause = withoutSupplier(ctx.cause, supplier);
    out.next(select ? select(this.outer, value, this.outerIndex, this.index++) : value);
  }

  complete(): void {
    this.parent.innerCompleted();
  }
}

/** The drop-in's `switchMap`. */
export const uncheckedSwitchMap = ((
  project: Project,
  select?: Select,
): OperatorFunction<unknown, unknown> => {
  return joinOperator((_, subscriber) => {
    const outer = new Switch(subscriber, project, select);
    return outer.gate.input(0, outer).intake;
  });
}) as typeof stock;

/**
 * RxJS's `switchMap`. In a tie the outer goes first, and the outgoing inner runs no more code.
 *
 * @example
 * selectedId.pipe(switchMap((id) => table.pipe(map((rows) => rows[id].name))));
 */
export const switchMap = ((project: Project, select?: Select) => {
  expectFunction('switchMap', project);
  if (select != null) expectFunction('switchMap', select, 'a function as resultSelector');
  return uncheckedSwitchMap(project, select!);
}) as typeof stock;
