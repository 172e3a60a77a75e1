import { batch, bus, effect, fromListener } from 'rx-lockstep';
import { combineLatest, hold, merge, switchMap, takeUntil } from 'rx-lockstep/operators';
import { map } from 'rxjs';
import { channelsOf } from '../../src/models/channels';
import { fails, valuesOf } from './support';

describe('bus', () => {
  test('each key has its own payloads, and a failed transaction drops them', () => {
    const events = bus<{ n: number; done: void }>();
    const view = events.asReadonly();
    const [ns, dones] = [valuesOf(view.on('n')), valuesOf(events.on('done'))];
    events.emit('n', 1);
    fails(() => events.emit('n', 2));
    events.emit('done');
    expect([ns, dones]).toEqual([[1], [undefined]]);
    expect(['emit' in view, 'next' in view.on('n')]).toEqual([false, false]);
  });

  test('order is kept across keys, in a batch and when a listener emits', () => {
    const events = bus<{ a: string; b: string }>();
    events.on('a').subscribe((text) => events.emit('b', `after ${text}`));
    const seen = valuesOf(merge(events.on('b'), events.on('a')));
    events.emit('a', '1');
    batch(() => {
      events.emit('a', '2');
      events.emit('b', '3');
      events.emit('b', '3');
    });
    expect(seen).toEqual(['after 1', '1', '2', '3', '3', 'after 2']);
  });

  test('any name is a key, and anything else is refused', () => {
    const events = bus<any>();
    const seen = valuesOf(events.on('__proto__'));
    events.emit('__proto__', 1);
    expect(seen).toEqual([1]);
    expect(() => events.on(undefined)).toThrow('on() expects a string');
    expect(() => events.emit({} as any, 1)).toThrow('emit() expects a string');
  });
});

describe('fromListener', () => {
  function setUp() {
    const listeners = [];
    const removed = [];
    const streams = fromListener<any>(
      (listener) => listeners.push(listener),
      (listener, handle) => removed.push([listeners.indexOf(listener), handle]),
    ) as any;
    return { listeners, removed, streams };
  }

  test('one registration lasts from the first subscriber to the last', () => {
    const { listeners, removed, streams } = setUp();
    const { onOpen, onClose } = streams;
    expect(listeners).toHaveLength(0);
    const [first, second] = [onOpen.subscribe(), onClose.subscribe()];
    first.unsubscribe();
    expect([listeners.length, removed]).toEqual([1, []]);
    second.unsubscribe();
    expect(removed).toEqual([[0, 1]]);
    const seen = valuesOf(onOpen);
    listeners[0].onOpen('stale');
    listeners[1].onOpen('fresh');
    expect(seen).toEqual(['fresh']);
  });

  test('a call is one turn, and its arguments are the payload', () => {
    const { listeners, streams } = setUp();
    const seen = valuesOf(streams.onTick);
    const pairs = valuesOf(combineLatest([streams.onPrice, streams.onPrice.pipe(map(String))]));
    const [listener] = listeners;
    listener.onTick();
    listener.onTick([1]);
    listener.onTick(1, 2);
    listener.onPrice(1);
    listener.onPrice(2);
    listener.onSomethingElse(3);
    expect(seen).toEqual([undefined, [1], [1, 2]]);
    expect(pairs).toEqual([
      [1, '1'],
      [2, '2'],
    ]);
  });

  test('neither object passes for a promise, and the listener lists the names in use', async () => {
    const { listeners, streams } = setUp();
    streams.onOpen.subscribe();
    expect(Object.keys(listeners[0])).toEqual(['onOpen']);
    expect('onOther' in listeners[0]).toBe(true);
    expect((await streams) === streams && (await listeners[0]) === listeners[0]).toBe(true);
  });

  test('a failure to register is the error of the stream', () => {
    const error = jest.fn();
    const refuse = () => {
      throw new Error('closed');
    };
    fromListener<{ onOpen(): void }>(refuse, () => {}).onOpen.subscribe({ error });
    expect(error).toHaveBeenCalledWith(new Error('closed'));
    expect(() => fromListener(refuse, undefined)).toThrow('a function that removes');
  });
});

describe.each<[string, () => any]>([
  ['the keys of a bus', () => bus<any>()],
  [
    'the callbacks of a listener',
    () => {
      let listener;
      const streams = fromListener<any>(
        (added) => (listener = added),
        () => {},
      );
      return { on: (key) => streams[key], emit: (key, value) => listener[key](value) };
    },
  ],
])('%s are separate sources', (_, make) => {
  const both = ({ emit }) => batch(() => [emit('a', 1), emit('b', 2)]);

  test('combineLatest emits once for a batch', () => {
    const events = make();
    const seen = valuesOf(combineLatest([events.on('a'), events.on('b')]));
    both(events);
    both(events);
    expect(seen).toEqual([
      [1, 2],
      [1, 2],
    ]);
  });

  test('takeUntil wins its tie', () => {
    const events = make();
    const seen = valuesOf(events.on('a').pipe(takeUntil(events.on('b'))));
    both(events);
    expect(seen).toEqual([]);
  });

  test('subscribers and merge get the order of the writes', () => {
    const events = make();
    const heard = [];
    for (const key of 'ba') events.on(key).subscribe((value) => heard.push(value));
    const merged = valuesOf(merge(events.on('b'), events.on('a')));
    batch(() => [...'abab'].forEach((key, i) => events.emit(key, i)));
    expect([heard, merged]).toEqual([
      [0, 1, 2, 3],
      [0, 1, 2, 3],
    ]);
  });

  test('a key that gets its first listener in mid-batch misses no later event', () => {
    const events = make();
    const seen = valuesOf(events.on('a').pipe(switchMap(() => events.on('b'))));
    both(events);
    expect(seen).toEqual([2]);
  });
});

test('a bus keeps nothing for a key that is out of use', () => {
  const events = bus<any>();
  events.on(1).subscribe().unsubscribe();
  events.emit(2, 0);
  batch(() => [events.emit(3, 0), events.on(4).subscribe().unsubscribe()]);
  expect(channelsOf.get(events).subjects.size).toBe(0);
});

test('on() refuses a callback', () => {
  expect(() => (bus() as any).on('a', () => {})).toThrow('on(key).subscribe(callback)');
});

test('a call made while the listener is added is heard at once, in an effect too', () => {
  const { onOpen } = fromListener<any>(
    (listener) => listener.onOpen(1),
    () => {},
  ) as any;
  let value;
  effect(() => void (value = onOpen.pipe(hold()).peek()));
  expect(value).toBe(1);
});
