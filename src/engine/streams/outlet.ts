import type { Observer, Subscriber } from 'rxjs';
import type { Cause } from '../core/cause';
import type { End } from '../core/feed';
import { replaceConsumer } from './rxjs-internals';
import { TAG } from './sealed';

/** Stands before a user's observer, to tell when a value has come out of the operators. */
class Outlet implements End, Observer<unknown> {
  accessor arrivals = 0;
  accessor calls = 0;
  accessor tapping = 0;
  accessor parked: Cause[] | null = null;

  constructor(private readonly consumer: Observer<unknown>) {}

  get [Symbol.toStringTag](): string {
    return TAG;
  }

  next(value: unknown): void {
    this.arrivals++;
    this.calls++;
    try {
      this.consumer.next(value);
    } finally {
      this.calls--;
    }
  }

  error(error: unknown): void {
    this.arrivals++;
    this.consumer.error(error);
  }

  complete(): void {
    this.arrivals++;
    this.consumer.complete();
  }
}

/** @param isNeeded Whether any code runs between a feed and `last`, the user's subscriber. */
export function outletOf(last: Subscriber<never>, isNeeded: boolean): End | null {
  return replaceConsumer(last, Outlet, isNeeded);
}
