import type { MonoTypeOperatorFunction, Observable, ObservableInput } from 'rxjs';
import { inRounds, MAX_ROUNDS } from './rounds';

interface Config {
  count?: number;
  delay?: number | ((...args: unknown[]) => ObservableInput<unknown>);
}

/** `repeat` or `retry`. */
export type Again = (config?: Config | number) => MonoTypeOperatorFunction<unknown>;

/** The stock operator, made safe for any number of rounds if it could have many in a row. */
export function again(stock: Again, given?: Config | number): MonoTypeOperatorFunction<unknown> {
  const config = given && typeof given === 'object' ? given : { count: given ?? undefined };
  const { count = Infinity, delay }: Config = config;
  const plain = stock(given);
  if (!(count > MAX_ROUNDS) || typeof delay === 'number') return plain;
  if (typeof delay !== 'function') return inRounds(() => plain);
  return inRounds((rounds) => {
    const wait = (...args: unknown[]): Observable<unknown> => rounds.notifier(delay(...args));
    return stock({ ...config, count, delay: wait });
  });
}
