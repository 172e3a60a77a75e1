import type { Subscriber } from 'rxjs';
import { CombiningGate, type Combiner } from '../../src/engine/streams/gates/combining-gate';
import { observablesOf } from './unchecked';
import type { Projector } from './variadic';

/** Makes the emission from the latest values. It must not keep their array. */
export type Shape = (values: unknown[]) => unknown;

/** One subscription to a `combineLatest`. */
class Combination implements Combiner {
  /** Zeros until filled: an array that has held nothing but numbers is faster to copy. */
  private readonly values: unknown[];
  private readonly filled: boolean[];
  private missing: number;
  private active: number;
  readonly gate: CombiningGate;

  constructor(
    private readonly out: Subscriber<unknown>,
    sources: unknown[],
    private readonly shape: Shape,
  ) {
    this.values = sources.map(() => 0);
    this.filled = sources.map(() => false);
    this.missing = this.active = sources.length;
    this.gate = new CombiningGate(out, this);
  }

  store(value: unknown, rank: number): void {
    if (this.missing !== 0 && !this.filled[rank]) {
      this.filled[rank] = true;
      this.missing--;
    }
    this.values[rank] = value;
  }

  next(value: unknown): void {
    this.store(value, this.gate.speaker);
    const { shape, values } = this;
    if (this.missing === 0) this.out.next(shape(values));
  }

  complete(): void {
    if (--this.active === 0) this.out.complete();
  }
}

/** For the usual two, that is faster written out. */
function copy(values: unknown[]): unknown[] {
  return values.length === 2 ? [values[0], values[1]] : values.slice();
}

export function combine(
  inputs: unknown[],
  subscriber: Subscriber<unknown>,
  shape: Shape | undefined,
): void {
  const sources = observablesOf(inputs);
  const combination = new Combination(subscriber, sources, shape ?? copy);
  for (let rank = 0; rank < sources.length; rank++) {
    combination.gate.input(rank, combination).intake.connect(sources[rank]);
  }
}

/** Calls `project` with the values spread out. For the usual few, that is faster written out. */
export function spreadInto(project: Projector, size: number): Shape {
  if (size === 2) return (values) => project(values[0], values[1]);
  if (size === 3) return (values) => project(values[0], values[1], values[2]);
  return (values) => project(...values);
}
