import {
  from,
  Observable,
  type ObservableInput,
  type OperatorFunction,
  type Subscriber,
  type Subscription,
  type switchMap as stock,
} from 'rxjs';
import { Gate } from '../src/engine/gate';
import type { Handler } from '../src/engine/port';
import { operate } from '../src/engine/rxjs-internals';
import { expectFunction } from '../src/support/arguments';

// In CommonJS each use of an import calls a getter.
const StockObservable = Observable;

type Project = (value: unknown, index: number) => ObservableInput<unknown>;
type Select = (outer: unknown, inner: unknown, outerIndex: number, innerIndex: number) => unknown;

/** One subscription to a `switchMap`. It handles the outer input. */
class Switch implements Handler<unknown> {
  readonly gate: Gate;
  private inner: Subscription | null = null;
  private index = 0;
  private outerDone = false;

  constructor(
    private readonly out: Subscriber<unknown>,
    private readonly project: Project,
    private readonly select: Select | undefined,
  ) {
    this.gate = new Gate(out, 'switchMap');
  }

  next(outer: unknown): void {
    const { out, project, select } = this;
    this.inner?.unsubscribe();
    const outerIndex = this.index++;
    const input = project(outer, outerIndex);
    const source = input instanceof StockObservable ? input : from(input);
    let index = 0;
    const port = this.gate.input(1, {
      next: (value) => out.next(select ? select(outer, value, outerIndex, index++) : value),
      complete: () => {
        this.inner = null;
        if (this.outerDone) out.complete();
      },
    });
    this.inner = port.intake;
    port.guarded().subscribeTo(source);
  }

  complete(): void {
    this.outerDone = true;
    if (this.inner === null) this.out.complete();
  }
}

/**
 * RxJS's `switchMap`. In a tie the outer goes first, and the outgoing inner runs no more code.
 *
 * @example
 * selectedId.pipe(switchMap((id) => table.pipe(map((rows) => rows[id].name))));
 */
export const switchMap = ((
  project: Project,
  select?: Select,
): OperatorFunction<unknown, unknown> => {
  expectFunction('switchMap', project);
  if (select != null) expectFunction('switchMap', select, 'a function as resultSelector');
  return operate((source, subscriber) => {
    const outer = new Switch(subscriber, project, select);
    outer.gate.input(0, outer).subscribeTo(source);
  });
}) as typeof stock;
