// What tools and subclasses do to RxJS's subjects and subscriptions works on the drop-in's.
import * as lockstep from 'rx-lockstep/rxjs';
import * as stock from 'rxjs';

/** All that a walk through own properties reaches, as a matcher or a deep freeze would. */
function reachable(root, keysOf: (object) => PropertyKey[]) {
  const found = new Set([root]);
  for (const object of found) {
    for (const key of keysOf(object)) {
      if (typeof object[key] === 'object' && object[key] !== null) found.add(object[key]);
    }
  }
  return [...found];
}

const enumerable = (object) =>
  Reflect.ownKeys(object).filter((key) => Object.prototype.propertyIsEnumerable.call(object, key));

function cloneDeep(value) {
  if (typeof value !== 'object' || value === null) return value;
  const clone = Array.isArray(value) ? [] : Object.create(Object.getPrototypeOf(value));
  for (const key of enumerable(value)) clone[key] = cloneDeep(value[key]);
  return clone;
}

const programs = {
  'a frozen subscription goes on receiving'(rx, log) {
    const [n, m, stop] = [new rx.BehaviorSubject(0), new rx.BehaviorSubject(0), new rx.Subject()];
    const joined = rx.combineLatest([n.pipe(rx.shareReplay(1)), m]);
    const subscription = joined
      .pipe(rx.tap(log), rx.takeUntil(stop), rx.map(String))
      .subscribe(log);
    reachable(subscription, Reflect.ownKeys).forEach(Object.freeze);
    n.next(1);
    m.next(2);
    n.subscribe(log);
  },

  'so does one to groups or windows'(rx, log) {
    for (const branch of [rx.groupBy((v) => v % 2), rx.windowCount(2)]) {
      const n = new rx.Subject();
      const subscription = n.pipe(branch).subscribe((stream) => stream.subscribe(log));
      reachable(subscription, Reflect.ownKeys).forEach(Object.freeze);
      n.next(1);
    }
  },

  "an AsyncSubject's fields can be read and set"(rx, log) {
    const result = new rx.AsyncSubject();
    result.next(1);
    log([result._value, result._hasValue, result._isComplete]);
    result._value = 2;
    result.subscribe(log);
    result.complete();
    result.subscribe(log);
    log(result._isComplete);
  },

  'a subclass can override _subscribe'(rx, log) {
    class Counted extends rx.BehaviorSubject {
      _subscribe(subscriber) {
        const subscription = super._subscribe(subscriber);
        log(subscription.closed);
        subscription.add(() => log('left'));
        return subscription;
      }
    }
    class Unreplayed extends rx.BehaviorSubject {
      _subscribe(subscriber) {
        return this._innerSubscribe(subscriber);
      }
    }
    for (const subject of [new (Counted as any)(1), new (Unreplayed as any)(1)]) {
      const subscription = subject.subscribe(log);
      subject.next(2);
      subscription.unsubscribe();
      log(subject.observed);
    }
  },

  'a library that was compiled to ES5 can extend a subject'(rx, log) {
    function Store(first) {
      const self = rx.BehaviorSubject.call(this, first) || this;
      self.label = 'store';
      return self;
    }
    Object.setPrototypeOf(Store, rx.BehaviorSubject);
    Store.prototype = Object.create(rx.BehaviorSubject.prototype, {
      constructor: { value: Store },
    });
    const store = new Store(1);
    store.subscribe(log);
    store.next(2);
    log([store.label, store instanceof Store, store instanceof rx.Subject]);
    log(new rx.BehaviorSubject(0) instanceof Store);
  },

  'a spy on Subject.prototype sees every kind of subject'(rx, log) {
    const spies = ['next', 'complete'].map((name) => jest.spyOn(rx.Subject.prototype, name));
    for (const subject of [new rx.Subject(), new rx.ReplaySubject(1), new rx.BehaviorSubject(0)]) {
      subject.next(1);
      subject.complete();
    }
    for (const spy of spies) {
      log([...spy.mock.calls]);
      spy.mockRestore();
    }
  },

  '_value and _buffer can be read and set'(rx, log) {
    const [n, last] = [new rx.BehaviorSubject(1), new rx.ReplaySubject('2')];
    for (const value of [2, 3, 4]) [n, last].forEach((subject) => subject.next(value));
    log([n._value, [...last._buffer]]);
    n._value = 9;
    last._buffer = [];
    last.next(5);
    log(n.value);
    rx.merge(n, last).subscribe(log);
  },

  'a deep clone is a subject of its own'(rx, log) {
    for (const subject of [new rx.BehaviorSubject(0), new rx.ReplaySubject(2)]) {
      subject.next(1);
      const clone = cloneDeep(subject);
      clone.subscribe(log);
      clone.next(2);
      subject.next(3);
      subject.subscribe(log);
    }
  },

  'a write through a proxy reaches the proxy and the subscribers'(rx, log) {
    const n = new rx.BehaviorSubject(0);
    const set = (target, key, value) => (
      key === '_value' && log(`set ${value}`),
      Reflect.set(target, key, value)
    );
    const proxy = new Proxy(n, { set });
    n.subscribe(log);
    proxy.next(1);
    log(proxy.value);
  },
};

test.each(Object.entries(programs))('%s', (_, program) => {
  const run = (rx) => {
    const seen = [];
    program(rx, (value) => seen.push(value));
    return seen;
  };
  expect(run(stock).length).toBeGreaterThan(1);
  expect(run(lockstep)).toEqual(run(stock));
});

test('a matcher that walks a component does not come to the rest of the application', () => {
  const [n, destroyed] = [new lockstep.BehaviorSubject(0), new lockstep.Subject()];
  const subscribe = () => n.pipe(lockstep.takeUntil(destroyed)).subscribe();
  const component = { n, destroyed, subscriptions: [subscribe(), subscribe()] };
  const alone = reachable(component, enumerable);
  expect(alone.length).toBeLessThan(40);
  Array.from({ length: 10 }, subscribe);
  expect(reachable(component, enumerable)).toHaveLength(alone.length);
  expect(new lockstep.BehaviorSubject(1)).toEqual(new lockstep.BehaviorSubject(1));
  expect(new lockstep.BehaviorSubject(1)).not.toEqual(new lockstep.BehaviorSubject(2));
});
