/**
 * RxJS's `Subscriber`, made and ended by code of our own. RxJS's code meets so many shapes of
 * subscription that V8 looks up each of their fields anew. It rests on RxJS's private fields, and
 * test/engine/lean-subscriber.test.ts holds it to the stock class.
 */
import { Subscriber, Subscription, UnsubscriptionError, type Unsubscribable } from 'rxjs';

type Finalizer = Unsubscribable | (() => void);

interface Fields {
  initialTeardown: undefined;
  closed: boolean;
  _parentage: Subscription | Subscription[] | null;
  _finalizers: Finalizer[] | null;
  isStopped: boolean;
  destination: unknown;
}

const subscriptions = /* @__PURE__ */ (() => Subscription.prototype)();
const { add, unsubscribe } = subscriptions;

/** `parent.add(finalizer)`, for one that is new, and no `Subscription`. */
export function addFinalizer(parent: Subscription, finalizer: Finalizer): void {
  if (!append(parent, finalizer)) parent.add(finalizer);
}

/** `parent.add(child)`, for one that is open and has no parent. */
export function addChild(parent: Subscription, child: Subscription): void {
  if (append(parent, child)) (child as unknown as Fields)._parentage = parent;
  else parent.add(child);
}

function append(parent: Subscription, finalizer: Finalizer): boolean {
  if (parent.closed || parent.add !== add) return false;
  const fields = parent as unknown as Fields;
  const list = fields._finalizers;
  if (list === null) fields._finalizers = [finalizer];
  else list.push(finalizer);
  return true;
}

function leave(parent: Subscription, child: Subscription): void {
  const list = (parent as unknown as Fields)._finalizers;
  if (list === null) return;
  if (list[list.length - 1] === child) list.pop();
  else parent.remove(child);
}

function finalize(finalizers: Finalizer[]): void {
  let errors: unknown[] | undefined;
  for (const finalizer of finalizers) {
    try {
      if (typeof finalizer === 'function') finalizer();
      else finalizer.unsubscribe();
    } catch (error) {
      (errors ??= []).push(...(error instanceof UnsubscriptionError ? error.errors : [error]));
    }
  }
  if (errors) throw new UnsubscriptionError(errors);
}

export const LeanSubscriber = /* @__PURE__ */ (() => {
  class LeanSubscriber implements Fields {
    initialTeardown = undefined;
    closed = false;
    _parentage: Fields['_parentage'] = null;
    _finalizers: Fields['_finalizers'] = null;
    isStopped = false;
    destination: unknown;

    constructor(out: Subscriber<unknown> | null = null) {
      this.destination = out;
      if (out) addChild(out, this as unknown as Subscription);
    }

    unsubscribe(): void {
      if (this.closed) return;
      const { _parentage: parent } = this;
      if (Array.isArray(parent) || subscriptions.unsubscribe !== unsubscribe)
        return Subscriber.prototype.unsubscribe.call(this);
      const { _finalizers: finalizers } = this;
      this.isStopped = this.closed = true;
      this._parentage = this._finalizers = null;
      if (parent !== null) leave(parent, this as unknown as Subscription);
      if (finalizers !== null) finalize(finalizers);
      this.destination = null;
    }
  }
  Object.setPrototypeOf(LeanSubscriber.prototype, Subscriber.prototype);
  return LeanSubscriber;
})() as unknown as typeof Subscriber;
