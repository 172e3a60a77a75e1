/**
 * Notices a stock join that one of our writes reaches twice. RxJS's joins have no mark, but they
 * have a shape: the subscribers of two inputs hand their values to the same subscriber.
 */
import { Observable, Subject, Subscriber, Subscription } from 'rxjs';
import { ctx } from '../engine/core/context';
import { Gate } from '../engine/streams/gate';
import { destinationOf } from '../engine/streams/rxjs-internals';
import { CallSite } from './call-site';
import { intercept } from './intercept';

let isWatching = true;

/** Makes a subscription of the recording's own. A place that is kept for it would keep values. */
export function unwatched(subscribe: () => void): void {
  isWatching = false;
  try {
    subscribe();
  } finally {
    isWatching = true;
  }
}

/** @param warn Gets the subscriber of the join, once for each. */
export function watchStockJoins(warn: (join: object, message: string) => void): Subscription {
  const watch = new Subscription();
  const sites = new WeakMap<object, CallSite>();
  /** For each subscriber, who has last been given a value for it, and by which write. */
  const reached = new WeakMap<object, { input: object; write: string }>();
  const warned = new WeakSet<object>();
  /** The subscribers of a stock operator that stands behind a gate of ours. */
  const gated = new WeakSet<object>();
  /** The outermost subscription that is being made. What it is given is a replay, and no write. */
  let subscribing: CallSite | null = null;
  let inStockSubject = 0;

  watch.add(
    intercept(Observable.prototype, 'subscribe', (_, [subscriber]: [unknown], proceed) => {
      if (!isWatching) return proceed();
      const outer = subscribing;
      subscribing ??= new CallSite('subscription');
      if (subscriber instanceof Subscriber) sites.set(subscriber, subscribing);
      try {
        return proceed();
      } finally {
        subscribing = outer;
      }
    }),
  );
  watch.add(
    intercept(Gate.prototype, 'input', (_, [, handler]: [number, object], proceed) => {
      gated.add(handler);
      return proceed();
    }),
  );
  watch.add(
    intercept(Subject.prototype, 'next', (_subject, _, proceed) => {
      inStockSubject++;
      try {
        return proceed();
      } finally {
        inStockSubject--;
      }
    }),
  );

  function note(input: Subscriber<unknown>): void {
    const join = destinationOf(input);
    if (join === null || gated.has(input) || warned.has(join)) return;
    const write = `${ctx.turn} ${ctx.cause.order}`;
    const last = reached.get(join);
    reached.set(join, { input, write });
    if (last?.write !== write || last.input === input) return;
    warned.add(join);
    const site = sites.get(input)?.find();
    warn(
      join,
      `a stock join${site === undefined ? '' : `, subscribed at ${site},`} was fed twice by one write (${String(new CallSite())}). ` +
        "It may glitch, or let the order of subscription decide. Import it from 'rx-lockstep/rxjs'.",
    );
  }

  watch.add(
    intercept(Subscriber.prototype, 'next', (subscriber, _, proceed) => {
      const isOurWrite =
        ctx.inTurn && ctx.route !== null && subscribing === null && inStockSubject === 0;
      if (isOurWrite && !subscriber.closed) note(subscriber);
      return proceed();
    }),
  );
  return watch;
}
