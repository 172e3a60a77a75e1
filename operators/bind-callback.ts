import {
  bindCallback as stock,
  bindNodeCallback as stockNode,
  catchError,
  NEVER,
  Observable,
  observeOn,
  subscribeOn,
  throwError,
  type SchedulerLike,
  type Subscriber,
} from 'rxjs';
import { Relay } from '../src/engine/streams/relay';
import { AsyncSubject } from '../src/streams/drop-in';
import { HUB } from '../src/streams/hub-subject';
import { isScheduler } from '../src/support/inputs';
import { spread, type Projector } from './support/variadic';

type Callee = (this: unknown, ...args: unknown[]) => void;
type Bound = (this: unknown, ...args: unknown[]) => Observable<unknown>;
type Bind = (callee: Callee) => Bound;

/** One call of `callee`, made for the first subscriber. Its result is one of our fan-outs. */
function callOnce(bind: Bind, callee: Callee, self: unknown, args: unknown[]): Observable<unknown> {
  const subject = new AsyncSubject();
  let isCalled = false;
  const call = (first: Subscriber<unknown>): void => {
    let hasThrown = false;
    const watched: Callee = (...all) => {
      try {
        callee.apply(self, all);
      } catch (error) {
        hasThrown = true;
        throw error;
      }
    };
    // As in RxJS, what the call itself throws goes to the first subscriber alone.
    const result = bind(watched)(...args).pipe(
      catchError((error: unknown) =>
        hasThrown ? (first.error(error), NEVER) : throwError(() => error),
      ),
    );
    new Relay(subject, subject[HUB]).for(null, first).connect(result);
  };
  return new Observable((subscriber) => {
    subject.subscribe(subscriber);
    if (isCalled) return;
    isCalled = true;
    call(subscriber);
  });
}

function bindWith(bind: Bind, callee: Callee, select?: unknown, last?: unknown): Bound {
  const scheduler = (isScheduler(select) ? select : last) as SchedulerLike | undefined;
  return function (...args) {
    let result = callOnce(bind, callee, this, args);
    if (scheduler) result = result.pipe(subscribeOn(scheduler), observeOn(scheduler));
    return select && !isScheduler(select) ? result.pipe(spread(select as Projector)) : result;
  };
}

/**
 * RxJS's `bindCallback`. The result of a call is one of our fan-outs.
 *
 * @example
 * const position = bindCallback(locate)('home');
 */
export const bindCallback = ((callee: Callee, select?: unknown, scheduler?: unknown) =>
  bindWith(stock as Bind, callee, select, scheduler)) as typeof stock;

/**
 * RxJS's `bindNodeCallback`. The result of a call is one of our fan-outs.
 *
 * @example
 * const text = bindNodeCallback(readFile)('notes.txt');
 */
export const bindNodeCallback = ((callee: Callee, select?: unknown, scheduler?: unknown) =>
  bindWith(stockNode as Bind, callee, select, scheduler)) as typeof stockNode;
