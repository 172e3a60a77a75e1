/** The subjects of the drop-in. They differ from the others in re-entering a running callback. */
import { AsyncSubject as StrictAsyncSubject } from './async-subject';
import { BehaviorSubject as StrictBehaviorSubject } from './behavior-subject';
import { REENTERS } from './hub-subject';
import { ReplaySubject as StrictReplaySubject } from './replay-subject';
import { Subject as StrictSubject } from './subject';

function reentering<C extends { prototype: object }>(type: C): C {
  Object.defineProperty(type.prototype, REENTERS, { value: true });
  return type;
}

export const Subject: typeof StrictSubject = /* @__PURE__ */ reentering(
  class Subject<T> extends StrictSubject<T> {},
);

export const BehaviorSubject: typeof StrictBehaviorSubject = /* @__PURE__ */ reentering(
  class BehaviorSubject<T> extends StrictBehaviorSubject<T> {},
);

export const ReplaySubject: typeof StrictReplaySubject = /* @__PURE__ */ reentering(
  class ReplaySubject<T> extends StrictReplaySubject<T> {},
);

export const AsyncSubject: typeof StrictAsyncSubject = /* @__PURE__ */ reentering(
  class AsyncSubject<T> extends StrictAsyncSubject<T> {},
);
