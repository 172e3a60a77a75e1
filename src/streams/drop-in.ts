/** The subjects of the drop-in. They differ from the others in re-entering a running callback. */
import type * as stock from 'rxjs';
import { PLAIN } from '../engine/streams/rxjs-internals';
import { AsyncSubject as StrictAsyncSubject } from './async-subject';
import { BehaviorSubject as StrictBehaviorSubject } from './behavior-subject';
import { REENTERS } from './hub-subject';
import { ReplaySubject as StrictReplaySubject } from './replay-subject';
import { Subject as StrictSubject } from './subject';

/** It makes one of ours, and `instanceof` narrows to RxJS's, since it is true of those too. */
type DropIn<Ours, Stock extends { prototype: unknown }> = {
  [Symbol.hasInstance](value: unknown): value is Stock['prototype'];
} & Ours;

type Class = (new (...args: unknown[]) => object) & { prototype: object };

/** A function and not a class: a library that was compiled to ES5 extends it by calling it. */
function reentering(Strict: object, name: string, plain?: { prototype: object }): never {
  // V8 shares one shape among the instances only if a class makes them.
  class Instance extends (Strict as Class) {}
  function Reentering(this: object, ...args: unknown[]): object {
    const type = new.target ?? this.constructor;
    return type === Reentering ? new Instance(...args) : Reflect.construct(Instance, args, type);
  }
  const { prototype } = Instance;
  Object.defineProperties(prototype, {
    constructor: { value: Reentering },
    [REENTERS]: { value: true },
    [PLAIN]: { value: plain?.prototype ?? prototype },
  });
  Object.defineProperty(Reentering, 'name', { value: name });
  Reentering.prototype = prototype;
  return Object.setPrototypeOf(Reentering, Strict) as never;
}

export const Subject: DropIn<typeof StrictSubject, typeof stock.Subject> =
  /* @__PURE__ */ reentering(StrictSubject, 'Subject');

export const BehaviorSubject: DropIn<typeof StrictBehaviorSubject, typeof stock.BehaviorSubject> =
  /* @__PURE__ */ reentering(StrictBehaviorSubject, 'BehaviorSubject', Subject);

export const ReplaySubject: DropIn<typeof StrictReplaySubject, typeof stock.ReplaySubject> =
  /* @__PURE__ */ reentering(StrictReplaySubject, 'ReplaySubject', Subject);

export const AsyncSubject: DropIn<typeof StrictAsyncSubject, typeof stock.AsyncSubject> =
  /* @__PURE__ */ reentering(StrictAsyncSubject, 'AsyncSubject', Subject);
