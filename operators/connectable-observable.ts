import {
  ConnectableObservable as Stock,
  Observable,
  refCount as stockRefCount,
  type Subject,
  type Subscriber,
} from 'rxjs';
import { pullPast } from '../src/engine/streams/newcomer';
import { Relay, SubscribersGuard } from '../src/engine/streams/relay';
import { operate } from '../src/engine/streams/rxjs-internals';
import { hubOf } from '../src/streams/hub-subject';
import { bridgeHalves } from '../src/engine/bridge/bridge';

bridgeHalves();

const SETTLE = Symbol('Settle');

/** RxJS's class connects its source straight to the subject. This one goes through a relay. */
class RelayedConnectable<T> extends Stock<T> {
  constructor(source: Observable<T>, subjectFactory: () => Subject<T>) {
    super(source, subjectFactory);
    this.source = new Observable((connection) => this.relay(source, connection));
  }

  private relay(source: Observable<T>, connection: Subscriber<T>): void {
    const hub = this._subject && hubOf(this._subject);
    if (!hub) return void source.subscribe(connection);
    const first = hub.firstTap;
    const relay = new Relay(connection, hub);
    const isGuarded = this._refCount !== 0 && first?.sink?.guard;
    connection.add(relay.intake);
    relay
      .for(isGuarded ? new SubscribersGuard(hub) : null, first?.subscriber ?? undefined)
      .connect(source);
  }

  /** What is on its way may end this run, and that decides which run a newcomer joins. */
  [SETTLE](subscriber: Subscriber<T>): void {
    const hub = this._subject && hubOf(this._subject);
    if (hub) pullPast(hub, subscriber);
  }

  protected _subscribe(subscriber: Subscriber<T>): void {
    this[SETTLE](subscriber);
    this.getSubject().subscribe(subscriber);
  }

  override refCount(): Observable<T> {
    return refCount<T>()(this);
  }

  /** A library's stock instance is one of these too. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    const type = this === RelayedConnectable ? Stock : this;
    return Function.prototype[Symbol.hasInstance].call(type, value);
  }
}

/** @deprecated As in RxJS: use `connectable`. With one of our subjects, it is one of our fan-outs. */
export const ConnectableObservable: typeof Stock = RelayedConnectable;
export type ConnectableObservable<T> = Stock<T>;

/** @deprecated As in RxJS: use `share`. */
export const refCount: typeof stockRefCount = <T>() =>
  operate<T, T>((source, subscriber) => {
    (source as Partial<RelayedConnectable<T>>)[SETTLE]?.(subscriber);
    stockRefCount<T>()(source).subscribe(subscriber);
  });
