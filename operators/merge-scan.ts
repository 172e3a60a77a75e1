import type { mergeScan as stock, ObservableInput, Subscriber } from 'rxjs';
import { joinOperator } from './support/join';
import { Merging } from './support/merging';

type Accumulator = (total: unknown, value: unknown, index: number) => ObservableInput<unknown>;

class Scanning extends Merging {
  constructor(
    out: Subscriber<unknown>,
    accumulator: Accumulator,
    private total: unknown,
    concurrent: number,
  ) {
    super('mergeScan', out, (value, index) => accumulator(this.total, value, index), concurrent);
  }

  override innerEmitted(value: unknown): void {
    super.innerEmitted((this.total = value));
  }
}

/**
 * RxJS's `mergeScan`. In a tie the outer goes first, and then the inners, oldest first.
 *
 * @example
 * more.pipe(mergeScan((page) => load(page.next), firstPage, 1));
 */
export const mergeScan = ((accumulator: Accumulator, seed: unknown, concurrent = Infinity) =>
  joinOperator((_, subscriber) =>
    new Scanning(subscriber, accumulator, seed, concurrent).open(),
  )) as typeof stock;
