import { EventEmitter } from 'node:events';
import { batch, effect, hot, state } from 'rx-lockstep';
import { hold } from 'rx-lockstep/operators';
import * as lockstep from 'rx-lockstep/rxjs';
import * as stock from 'rxjs';
import { brokenInvariants } from '../properties/invariants';
import { record } from '../support/record';

const { filter, map } = stock;
const negated = map((v: number) => -v);
const diamond = (rx, n) => rx.combineLatest([n, n.pipe(negated)]).pipe(map(String));

const TARGETS = {
  'an EventTarget': (rx) => {
    const target = new EventTarget();
    const send = (detail) => target.dispatchEvent(new CustomEvent('n', { detail }));
    return [rx.fromEvent(target, 'n', ({ detail }) => detail), send];
  },
  'an EventEmitter': (rx) => {
    const target = new EventEmitter();
    return [rx.fromEvent(target, 'n'), (v) => target.emit('n', v)];
  },
  'an emitter of several arguments': (rx) => {
    const target = new EventEmitter();
    return [rx.fromEvent(target, 'n', (v) => v), (v) => target.emit('n', v, 'more')];
  },
  'a list of targets': (rx) => {
    const targets = [new EventEmitter(), new EventEmitter()];
    return [rx.fromEvent(targets, 'n'), (v) => targets[v % 2].emit('n', v)];
  },
};

afterEach(() => expect(brokenInvariants([])).toEqual([]));

describe.each(Object.entries(TARGETS))('the events of %s', (_, make) => {
  test.each<[string, (send: (v) => void) => (v) => void]>([
    ['at the top level', (send) => send],
    ['in a batch', (send) => (v) => batch(() => send(v))],
    [
      'by a subscriber',
      (send) => ((n) => (n.subscribe(send), (v) => n.next(v)))(new lockstep.Subject()),
    ],
    [
      'by an effect',
      (send) =>
        ((n) => (effect(() => void (n.value.length && send(n.value[0]))), (v) => (n.value = [v])))(
          state([]),
        ),
    ],
  ])('make no glitch when they are sent %s', (_, via) => {
    const [n, send] = make(lockstep);
    const seen = record(diamond(lockstep, n));
    [1, 2, 2, 3].forEach(via(send));
    expect(seen).toEqual(['1,-1', '2,-2', '2,-2', '3,-3']);
  });

  test.each(['', 'a', 'b', 'ab', 'ba'])('tie, after bystanders "%s"', (bystanders) => {
    const [n, send] = make(lockstep);
    const inputs = { a: n.pipe(lockstep.share()), b: n.pipe(negated, lockstep.share()) };
    const onlookers = [...bystanders].map((name) => record(inputs[name]));
    const merged = record(lockstep.merge(inputs.a, inputs.b));
    const cut = record(inputs.a.pipe(lockstep.takeUntil(inputs.b.pipe(filter((v) => v === -2)))));
    [1, 2].forEach(send);
    expect([merged, cut]).toEqual([
      [1, -1, 2, -2],
      [1, 'complete'],
    ]);
    expect(onlookers).toEqual([...bystanders].map((name) => (name === 'a' ? [1, 2] : [-1, -2])));
  });

  test('are settled in two held streams', () => {
    const [n, send] = make(lockstep);
    const [a, b] = [n.pipe(hold(0)), n.pipe(negated, hold(0))];
    const seen = [];
    effect(() => void seen.push(`${a.value},${b.value}`));
    [1, 2].forEach(send);
    expect(seen).toEqual(['0,0', '1,-1', '2,-2']);
  });

  test('keep their order when one is sent inside another', () => {
    const [n, send] = make(lockstep);
    n.subscribe((v) => v > 10 && send(9));
    const seen = record(diamond(lockstep, n));
    send(99);
    expect(seen).toEqual(['99,-99', '9,-9']);
  });
});

test.each<[string, (rx, target: EventTarget, log: (text) => void) => void]>([
  [
    'has a listener of its own, among the others',
    (rx, target, log) => {
      const events = rx.fromEvent(target, 'n');
      events.pipe(rx.takeUntil(rx.NEVER)).subscribe(() => log('first'));
      target.addEventListener('n', () => log('between'));
      events.pipe(rx.takeUntil(rx.NEVER)).subscribe(() => log('last'));
    },
  ],
  [
    'is spared by stopImmediatePropagation',
    (rx, target, log) => {
      const events = rx.fromEvent(target, 'n');
      let count = 0;
      events.subscribe((event) => ++count === 2 && event.stopImmediatePropagation());
      events.pipe(rx.share()).subscribe(() => log(count));
    },
  ],
  [
    'hears one event with once',
    (rx, target, log) => {
      const events = rx.fromEvent(target, 'n', { once: true });
      rx.merge(events, events).subscribe(() => log('heard'));
    },
  ],
  [
    'misses the event in which it begins',
    (rx, target, log) => {
      const events = rx.fromEvent(target, 'n');
      const index = map((_, i) => i);
      events
        .pipe(
          index,
          rx.mergeMap((i) => events.pipe(map(() => i))),
        )
        .subscribe(log);
    },
  ],
])('as on RxJS, a subscription %s', (_, program) => {
  const run = (rx) => {
    const [target, event, log] = [new EventTarget(), new Event('n'), []];
    program(rx, target, (text) => log.push(text));
    [new Event('n'), new Event('n'), event, event].forEach((each) => target.dispatchEvent(each));
    return log;
  };
  expect(run(lockstep)).toEqual(run(stock));
  expect(run(stock)).not.toEqual([]);
});

test('each subscription adds one listener, and removes it', () => {
  const target = new EventEmitter();
  const subscription = diamond(lockstep, lockstep.fromEvent(target, 'n')).subscribe();
  expect(target.listenerCount('n')).toBe(2);
  subscription.unsubscribe();
  expect(target.listenerCount('n')).toBe(0);
});

describe('fromEventPattern', () => {
  test('may give each handler events of its own, so none is lent to another', () => {
    const handlers = [];
    const n = lockstep.fromEventPattern((handler) => handlers.push(handler));
    const seen = record(diamond(lockstep, n));
    handlers.forEach((handler, i) => handler(i + 1));
    expect(seen).toEqual(['1,-2']);
  });

  test('is one fan-out through hot', () => {
    const target = new EventEmitter();
    const seen = record(
      diamond(lockstep, hot(lockstep.fromEventPattern((handler) => target.on('n', handler)))),
    );
    [1, 2].forEach((v) => target.emit('n', v));
    expect(seen).toEqual(['1,-1', '2,-2']);
  });
});
