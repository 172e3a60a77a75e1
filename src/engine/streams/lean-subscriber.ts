/**
 * RxJS's `Subscriber`, made and ended by code of our own. RxJS's code meets so many shapes of
 * subscription that V8 looks up each of their fields anew. It rests on RxJS's private fields, and
 * test/engine/lean-subscriber.test.ts holds it to the stock class.
 */
import { Subscriber, Subscription, UnsubscriptionError, type Unsubscribable } from 'rxjs';
import { isConsumer } from './rxjs-internals';

type Finalizer = Unsubscribable | (() => void);

interface Fields {
  initialTeardown: undefined;
  closed: boolean;
  _parentage: Subscription | Subscription[] | null;
  _finalizers: Finalizer[] | null;
  isStopped: boolean;
  destination: unknown;
}

/** The subscribers of a chain that is being ended, the last one first. */
interface Link {
  readonly subscriber: Lean;
  readonly below: Link | null;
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
  // A `push` would make room for 17.
  else if (list.length === 1) fields._finalizers = [list[0], finalizer];
  else list.push(finalizer);
  return true;
}

function leave(parent: Subscription, child: Subscription): void {
  const list = (parent as unknown as Fields)._finalizers;
  if (list === null) return;
  if (list[list.length - 1] === child) list.pop();
  else parent.remove(child);
}

class Lean implements Fields {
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

  beforeTeardown(): void {}

  afterTeardown(): void {}

  /** It goes up a chain of its own kind in a loop, since an end that comes down it fills the stack. */
  unsubscribe(): void {
    if (this.closed) return;
    let errors: unknown[] | undefined;
    let links: Link = { subscriber: this, below: null };
    for (let list = close(this), i = 0; list !== null && i < list.length;) {
      const finalizer = list[i++];
      try {
        if (typeof finalizer === 'function') finalizer();
        else if (i < list.length || finalizer.unsubscribe !== ownUnsubscribe)
          finalizer.unsubscribe();
        else if (!(finalizer as Lean).closed) {
          links = { subscriber: finalizer as Lean, below: links };
          list = close(finalizer as Lean);
          i = 0;
        }
      } catch (error) {
        errors = (errors ?? []).concat(
          error instanceof UnsubscriptionError ? error.errors : [error],
        );
      }
    }
    for (let link: Link | null = links; link !== null; link = link.below)
      link.subscriber.afterTeardown();
    if (errors) throw new UnsubscriptionError(errors);
  }
}

const ownUnsubscribe = Object.setPrototypeOf(Lean.prototype, Subscriber.prototype).unsubscribe;

/** Returns the finalizers that are yet to be run. */
function close(subscriber: Lean): Finalizer[] | null {
  subscriber.beforeTeardown();
  const { _parentage: parent, _finalizers: finalizers } = subscriber;
  if (Array.isArray(parent) || subscriptions.unsubscribe !== unsubscribe) {
    Subscriber.prototype.unsubscribe.call(subscriber);
    return null;
  }
  subscriber.isStopped = subscriber.closed = true;
  subscriber._parentage = subscriber._finalizers = subscriber.destination = null;
  if (parent !== null) leave(parent, subscriber as unknown as Subscription);
  return finalizers;
}

export const LeanSubscriber = Lean as unknown as typeof Subscriber;

/**
 * V8 looks `next` up anew at a call that has met more than four shapes of subscriber. So the hot
 * paths have one call for each of these sorts, and only the last is slow.
 */
export const enum Sort {
  /** It calls an observer that a user gave. */
  Consumer,
  Lean,
  Stock,
}

export function sortOf(subscriber: Subscriber<never>): Sort {
  if (subscriber instanceof Lean) return Sort.Lean;
  return isConsumer(subscriber) ? Sort.Consumer : Sort.Stock;
}
