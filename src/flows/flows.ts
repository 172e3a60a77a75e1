import { noop, Observable, type Subscriber, type Subscription } from 'rxjs';
import { currentOwner, escalate } from '../engine/core/owner';
import { ownerGuard } from '../engine/streams/guard';
import { Relay } from '../engine/streams/relay';
import { reportUnhandled } from '../engine/core/errors';
import { observe } from '../scopes/observe';
import { HeldNode, type Held } from '../signals/held';
import { HUB } from '../streams/hub-subject';
import { Subject } from '../streams/subject';
import { asStream } from '../support/async-iterator';
import { dispose, type Usable } from '../engine/core/dispose';
import type { Stream } from '../support/pipe';
import type { AnyBody } from './fiber';
import { Runner } from './runner';
import { expectBody } from './self';
import type { Body } from './types';

/** The runner behind each flow that users hold. */
export const runners = new WeakMap<object, Runner>();

/**
 * Makes a flow. `attach` subscribes to its output, which starts it, and returns what the user gets.
 * `isWatched` tells whether somebody is there to hear of an error.
 */
function launch<T, R extends object>(
  caller: string,
  body: Body<T>,
  attach: (output: Observable<T>) => R,
  isWatched: (flow: R) => boolean,
): R {
  expectBody(caller, body);
  const owner = currentOwner();
  const made: { flow?: R; runner?: Runner; misuse?: unknown } = {};
  const report = (error: unknown): void =>
    escalate(owner, error, made.flow && isWatched(made.flow) ? noop : reportUnhandled);
  const output = { caller, immediate: caller === 'signalFlow', report };
  made.flow = attach(
    new Observable<T>((subscriber) => {
      try {
        made.runner = new Runner(body as AnyBody, owner, subscriber as Subscriber<unknown>, output);
        made.runner.start();
      } catch (error) {
        made.misuse = error;
        subscriber.unsubscribe();
      }
    }),
  );
  if ('misuse' in made) throw made.misuse;
  if (made.runner) runners.set(made.flow, made.runner);
  return made.flow;
}

/**
 * Starts sequential code that waits for events. It ends when its body does, with its scope, or
 * with `unsubscribe()`.
 *
 * @example
 * reactor(function* (self) {
 *   const start = yield* self.next(downs);
 *   const end = yield* self.next(ups);
 *   drawLine(start, end);
 * });
 */
export function reactor(body: Body<never>): Subscription & Usable {
  const attach = (output: Observable<never>): Subscription & Usable =>
    observe(output, { error: noop });
  return launch('reactor', body, attach, () => false);
}

/**
 * A flow whose output is a signal: `initial`, then whatever it emits.
 *
 * @example
 * const pressed = signalFlow(false, function* (self) {
 *   while (true) {
 *     yield* self.next(downs);
 *     self.emit(true);
 *     yield* self.next(ups);
 *     self.emit(false);
 *   }
 * });
 */
export function signalFlow<T>(initial: T, body: Body<T>): Held<T> {
  const attach = (output: Observable<T>): HeldNode<T> => new HeldNode(output, initial);
  return launch('signalFlow', body, attach, (signal) => signal.subs !== null);
}

/**
 * A flow whose output is a hot stream. It starts at once, so nobody hears what it emits before its
 * first wait.
 *
 * @example
 * const pairs = streamFlow<[Point, Point]>(function* (self) {
 *   while (true) self.emit([yield* self.next(clicks), yield* self.next(clicks)]);
 * });
 */
export function streamFlow<T>(body: Body<T>): Stream<T> & Usable & { unsubscribe(): void } {
  const subject = new Subject<T>();
  const attach = (output: Observable<T>): Stream<T> & Usable & { unsubscribe(): void } => {
    const owner = currentOwner();
    const relay = new Relay(subject, subject[HUB]);
    const unsubscribe = (): void => relay.intake.unsubscribe();
    owner?.adopt(relay.intake);
    relay.for(ownerGuard(owner)).connect(output);
    // This comes after the flow's own teardown, so its `finally` blocks have run by then.
    relay.intake.add(() => subject.complete());
    const stream = asStream(subject.asObservable());
    return Object.assign(stream, { unsubscribe, [dispose]: unsubscribe });
  };
  return launch('streamFlow', body, attach, () => subject.observed);
}
