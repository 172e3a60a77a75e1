import type { Observable, Subscriber } from 'rxjs';
import { CombiningGate, type Combiner } from '../../src/engine/combining-gate';

const ABSENT = {};

/** One subscription to a `combineLatest`. */
class Combination implements Combiner {
  private readonly values: unknown[];
  private missing: number;
  private active: number;

  constructor(
    private readonly out: Subscriber<unknown>,
    size: number,
    private readonly shape: (values: unknown[]) => unknown,
  ) {
    this.values = Array.from({ length: size }, () => ABSENT);
    this.missing = this.active = size;
  }

  store(value: unknown, rank: number): void {
    if (this.missing !== 0 && this.values[rank] === ABSENT) this.missing--;
    this.values[rank] = value;
  }

  next(value: unknown, rank: number): void {
    this.store(value, rank);
    if (this.missing === 0) this.out.next(this.shape(this.values));
  }

  complete(): void {
    if (--this.active === 0) this.out.complete();
  }
}

const copy = (values: unknown[]): unknown[] => values.slice();

/** @param shape Makes the emission from the latest values. It must not keep their array. */
export function combine(
  sources: Observable<unknown>[],
  subscriber: Subscriber<unknown>,
  shape: (values: unknown[]) => unknown = copy,
): void {
  const combination = new Combination(subscriber, sources.length, shape);
  const gate = new CombiningGate(subscriber, combination);
  sources.forEach((source, rank) => gate.input(rank, combination).subscribeTo(source));
}
