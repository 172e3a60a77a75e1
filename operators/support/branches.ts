/** Stock operators that emit streams, behind a gate that makes each of those one of our fan-outs. */
import {
  Subscriber,
  type Observable,
  type OperatorFunction,
  type Subject as StockSubject,
} from 'rxjs';
import { Kind } from '../../src/engine/core/notification';
import { BranchingGate } from '../../src/engine/streams/gates/branching-gate';
import { Subject } from '../../src/streams/drop-in';
import { HUB } from '../../src/streams/hub-subject';
import { inputsOf, type AddInput } from './in-order';
import { joinOperator } from './join';

/** Passes on what the stock operator emits, as outputs of `gate`. */
export class Announcer<T> extends Subscriber<Observable<T>> {
  readonly #gate: BranchingGate;

  /** @param adopt Gives the stream that is emitted in place of the stock one. */
  constructor(
    gate: BranchingGate,
    private readonly adopt: (stream: Observable<T>) => Observable<T>,
  ) {
    super(gate.out);
    this.#gate = gate;
  }

  protected override _next(stream: Observable<T>): void {
    this.#gate.announce(this.adopt(stream));
  }

  protected override _error(error: unknown): void {
    this.#gate.emit(this.#gate.out, Kind.Error, error);
  }

  protected override _complete(): void {
    this.#gate.emit(this.#gate.out, Kind.Complete);
  }
}

interface Manner {
  /** How many inputs are added before the source. */
  sourceRank?: number;
  /** Whether a window that is still open at the end refuses subscribers from then on. */
  disposes?: boolean;
  Gate?: typeof BranchingGate;
}

/** @param join Gives the stock operator's windows, for one subscription. */
export function windows<T>(
  name: string,
  join: (source: Observable<T>, add: AddInput) => Observable<Observable<T>>,
  { sourceRank = 0, disposes = false, Gate = BranchingGate }: Manner = {},
): OperatorFunction<T, Observable<T>> {
  return joinOperator((source, subscriber) => {
    const gate = new Gate(subscriber, name, sourceRank, true);
    const open = new Set<StockSubject<T>>();
    const adopt = (window: Observable<T>): Observable<T> => {
      const subject = new Subject<T>();
      open.add(subject);
      window.subscribe(gate.branchTo(subject, subject[HUB])).add(() => open.delete(subject));
      return subject.asObservable();
    };
    join(source, inputsOf(gate)).subscribe(new Announcer(gate, adopt));
    if (disposes)
      subscriber.add(() => open.forEach((subject) => subject.isStopped || subject.unsubscribe()));
  });
}
