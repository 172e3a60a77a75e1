import type { Subscriber } from 'rxjs';
import { CombiningGate, type Combiner } from '../../src/engine/streams/gates/combining-gate';
import { observablesOf } from './unchecked';
import type { Projector } from './variadic';

/** Makes the emission from the latest values. It must not keep their array. */
export type Shape = (values: unknown[]) => unknown;

/** One subscription to a `combineLatest`. */
class Combination implements Combiner {
  /** Zeros until filled: an array that has held nothing but numbers is faster to copy. */
  private readonly values: unknown[] = [];
  private readonly filled: boolean[] = [];
  private missing: number;
  private active: number;
  readonly gate: CombiningGate;

  constructor(
    private readonly out: Subscriber<unknown>,
    size: number,
    private readonly shape: Shape | undefined,
  ) {
    for (let i = 0; i < size; i++) {
      this.values.push(0);
      this.filled.push(false);
    }
    this.missing = this.active = size;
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
    if (this.missing === 0) this.out.next(shape === undefined ? values.slice() : shape(values));
  }

  complete(): void {
    if (--this.active === 0) this.out.complete();
  }
}

export function combine(
  inputs: unknown[],
  subscriber: Subscriber<unknown>,
  shape: Shape | undefined,
): void {
  const sources = observablesOf(inputs);
  const combination = new Combination(subscriber, sources.length, shape);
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
