/** What the four subjects share: RxJS's class on the outside, a hub on the inside. */
import {
  ObjectUnsubscribedError,
  type Observer,
  type Subject,
  type Subscriber,
  type Subscription,
} from 'rxjs';
import { bridgeHalves } from '../engine/bridge/bridge';
import { Trait } from '../engine/core/cause';
import { ctx } from '../engine/core/context';
import { Hub, type Memory } from '../engine/streams/hub';
import { admitSilently } from '../engine/streams/newcomer';
import {
  inErrorContext,
  PLAIN,
  subscribeAsPlain,
  throwsSynchronously,
} from '../engine/streams/rxjs-internals';
import { hurryBeforeWrite, hurryWriters } from '../engine/streams/waiting';
import { Kind } from '../engine/core/notification';
import { iterate } from '../support/async-iterator';

bridgeHalves();

/** A symbol, so that no field of a user's subclass can collide with it. */
export const HUB = Symbol('Hub');

/** On the prototype of the drop-in's subjects: like RxJS's, they re-enter a running callback. */
export const REENTERS = Symbol('reenters');

/** The method that makes what a subject replays from. */
export const MEMORY = Symbol('Memory');

/** Gives `subject` its hub. Matchers and cloners do not see it, so a clone gets one of its own. */
function attachHub(subject: HubOwner): Hub {
  const hub = new Hub(subject, traitsOf(subject), subject[MEMORY]());
  Object.defineProperty(subject, HUB, { value: hub, writable: true, configurable: true });
  return hub;
}

function traitsOf(subject: object): number {
  return REENTERS in subject ? 0 : Trait.Strict;
}

export interface HubOwner {
  readonly [HUB]: Hub;
  [MEMORY](): Memory | null;
}

/** The hub behind one of our subjects; `undefined` for anything else. */
export function hubOf(subject: object): Hub | undefined {
  return (subject as Partial<HubOwner>)[HUB];
}

/** Whether `value` is an instance of `type`, where `ours` stands for all instances of `stock`. */
export function isInstance(value: unknown, type: object, ours: object, stock: object): boolean {
  const isOurs =
    type === ours || Object.hasOwn((type as { prototype: object }).prototype, REENTERS);
  return Function.prototype[Symbol.hasInstance].call(isOurs ? stock : type, value);
}

export function throwIfClosed(subject: { closed: boolean }): void {
  if (subject.closed) throw new ObjectUnsubscribedError();
}

export function send(subject: Pick<HubOwner, typeof HUB>, kind: Kind, value: unknown): void {
  if (throwsSynchronously()) sendInErrorContext(subject[HUB], kind, value);
  else subject[HUB].send(kind, value);
}

// Apart from `send`, which would otherwise allocate this closure's scope on every write.
function sendInErrorContext(hub: Hub, kind: Kind, value: unknown): void {
  inErrorContext(() => hub.send(kind, value));
}

/** A waiting join that writes to it, or hears of its end, has emitted by now on RxJS. */
export function beforeEnd(hub: Hub): void {
  hurryWriters(hub);
  hurryBeforeWrite(hub, true);
}

/** Stops a subject, unless it has stopped already. */
function stop(subject: Subject<unknown> & HubOwner, kind: Kind, error: unknown): void {
  beforeEnd(subject[HUB]);
  throwIfClosed(subject);
  if (subject.isStopped) return;
  ctx.undo?.push(reopen.bind(null, subject));
  subject.isStopped = true;
  if (kind === Kind.Error) Object.assign(subject, { hasError: true, thrownError: error });
  send(subject, kind, error);
}

function reopen(subject: Subject<unknown>): void {
  Object.assign(subject, { isStopped: false, hasError: false, thrownError: null });
}

type SubjectClass = new (...args: never[]) => object;

/**
 * Extends a stock subject class other than `Subject`, whose methods it takes from `plain`. In RxJS
 * all subjects inherit them from `Subject`, so a spy on its prototype sees every call.
 */
export function likeSubject<C extends SubjectClass>(Stock: C, plain: object): C {
  type Self = Subject<unknown> & { [PLAIN]: Subject<unknown> };
  const Class = overHub(Stock);
  Object.defineProperty(Class.prototype, PLAIN, { value: plain });
  const methods: Partial<Subject<unknown>> & ThisType<Self> = {
    next(value) {
      this[PLAIN].next.call(this, value);
    },
    error(error) {
      this[PLAIN].error.call(this, error);
    },
    complete() {
      this[PLAIN].complete.call(this);
    },
    unsubscribe() {
      this[PLAIN].unsubscribe.call(this);
    },
    asObservable() {
      return this[PLAIN].asObservable.call(this);
    },
    subscribe: subscribeAsPlain,
  };
  Object.assign(Class.prototype as object, methods);
  return Class;
}

/** Extends a stock subject class so that it delivers through a hub. */
export function overHub<C extends SubjectClass>(Stock: C): C {
  class HubSubject extends (Stock as unknown as typeof Subject<unknown>) implements HubOwner {
    constructor(...args: []) {
      super(...args);
      attachHub(this);
    }

    /** Only a clone comes here. */
    get [HUB](): Hub {
      return Object.hasOwn(this, 'closed') ? attachHub(this) : (undefined as never);
    }

    [MEMORY](): Memory | null {
      return null;
    }

    override next(value: unknown): void {
      if (ctx.inTurn) hurryBeforeWrite(this[HUB], false);
      if (this.isStopped) throwIfClosed(this);
      else send(this, Kind.Next, value);
    }

    override error(error: unknown): void {
      stop(this, Kind.Error, error);
    }

    override complete(): void {
      stop(this, Kind.Complete, undefined);
    }

    override unsubscribe(): void {
      this.isStopped = this.closed = true;
      this[HUB].close();
    }

    override get observed(): boolean {
      return !this.closed && this[HUB].subscribers !== 0;
    }

    [Symbol.asyncIterator](): AsyncIterator<unknown> {
      return iterate(this);
    }

    /** A subclass that overrides this may use the subscription that it returns. */
    protected _subscribe(subscriber: Subscriber<unknown>): Subscription {
      throwIfClosed(this);
      this[HUB].subscribe(subscriber);
      return subscriber;
    }

    protected _innerSubscribe(subscriber: Subscriber<unknown>): Subscription {
      if (!this.isStopped) admitSilently(this[HUB], subscriber);
      return subscriber;
    }
  }

  // RxJS's constructor assigns an array here. The hub has the real list.
  Object.defineProperty(HubSubject.prototype, 'observers', {
    get(this: HubSubject): Observer<never>[] | null {
      if (this.closed) return null;
      const observers: Observer<never>[] = [];
      for (let tap = this[HUB].firstTap; tap !== null; tap = tap.next) {
        if (tap.subscriber !== null) observers.push(tap.subscriber);
      }
      return observers;
    },
    set(): void {},
    configurable: true,
  });
  return HubSubject as unknown as C;
}
