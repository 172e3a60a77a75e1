import * as rx from 'rxjs';
import * as ls from 'rx-lockstep';
import { named, toHtml, trace, why } from 'rx-lockstep/inspect';
import { combineLatest, hold, share, switchMap } from 'rx-lockstep/operators';
import { StateNode } from '../../src/signals/state';
import { collectGarbage } from '../support/gc';
import { here, lines, record } from './support';

const { batch, derived, effect, state, Subject } = ls;

describe('trace', () => {
  test('has the write, its place, and what ran in order', () => {
    const a = state(1, { name: 'a' });
    const double = derived(() => a.value * 2, { name: 'double' });
    effect(() => double.value, { name: 'draw' });
    combineLatest([a, double]).subscribe();
    const recording = record();
    const [, place] = [(a.value = 2), here()];
    expect(recording).toBeInstanceOf(rx.Subscription);
    expect(recording.turns.map(lines)).toEqual([
      [
        'turn 1',
        'state "a" was written: 1 → 2',
        'derived "double" ran: 2 → 4',
        'join "combineLatest" emitted: [2, 4]',
        'subscriber got: [2, 4]',
        'effect "draw" ran',
      ],
    ]);
    expect(recording.turns[0].steps[0].site).toEqual(place);
  });

  test('a batch is one turn, and a write that changes nothing is none', () => {
    const [a, b] = [state(0), state(0)];
    const recording = record();
    batch(() => [a.next(1), b.next(1)]);
    a.next(1);
    a.next(2);
    ls.scope(() => new Subject().next(1));
    expect(recording.turns.map(({ number, steps }) => [number, steps.length])).toEqual([
      [1, 2],
      [2, 1],
      [3, 1],
    ]);
  });

  test('shows writes to collections, models and links, with their places', () => {
    const [list, map, set] = [new ls.StateList([1]), new ls.StateMap(), new ls.StateSet()];
    const user = ls.model({ name: 'a', tags: [] });
    const [c, f] = [state(0, { name: 'c' }), state(0, { name: 'f' })];
    ls.link(c, f, { to: (x) => x * 2, from: (x) => x / 2 });
    const recording = record();
    const places = [
      [list.push(2, 3), here()],
      [(list.length = 1), here()],
      [map.set('k', 1), here()],
      [map.clear(), here()],
      [set.add(7), here()],
      [(user.name = 'b'), here()],
      [user.tags.push('x'), here()],
      [c.next(1), here()],
    ].map(([, place]) => place);
    expect(recording.turns.map(({ steps }) => steps[0].site)).toEqual(places);
    expect(recording.turns.flatMap((turn) => lines(turn).slice(1))).toEqual([
      'collection "StateList" was written: [1] [] → [2, 3]',
      'collection "StateList" was written: [1] [2, 3] → []',
      'collection "StateMap" was written: ["k"] (none) → 1',
      'collection "StateMap" was written: .size 1 → 0',
      'collection "StateSet" was written: [7] (none) → (present)',
      'model "{name, tags}" was written: ["name"] "a" → "b"',
      'model "[…]" was written: [0] [] → ["x"]',
      'state "c" was written: 0 → 1',
      'link ran',
      'state "f" was written: 0 → 2',
    ]);
  });

  test('shows errors, and what a transaction took back', () => {
    const a = state(0, { name: 'a' });
    effect(() => a.value === 1 && JSON.parse('{'), { name: 'parse' });
    const recording = record();
    expect(() => a.next(1)).toThrow(/JSON/);
    expect(() => ls.transaction(() => [a.next(2), JSON.parse('{')])).toThrow(/JSON/);
    expect(lines(recording.turns[0])[2]).toMatch(/^effect "parse" failed: SyntaxError/);
    expect(lines(recording.turns[1])[1]).toBe('state "a" was written: 1 → 2 (taken back)');
  });

  test('is bounded in turns, in steps and in the length of a chain', () => {
    const n = new Subject<number>();
    n.subscribe((value) => value > 0 && n.next(value - 1));
    const recording = record({ maxTurns: 2, maxSteps: 3 });
    for (const value of [0, 0, 1000]) n.next(value);
    const sizes = recording.turns.map(({ number, steps, omitted }) => [
      number,
      steps.length,
      omitted,
    ]);
    expect(sizes).toEqual([
      [2, 2, 0],
      [3, 3, 1999],
    ]);
    expect(why(n).length).toBeLessThanOrEqual(100);
    expect(why(n).at(-1).after).toBe('1000');
    expect(lines(why(n))).toHaveLength(12);
  });

  test('copes with huge, cyclic and throwing values, and runs none of their code', () => {
    const trap = jest.fn(() => JSON.parse('{'));
    const cyclic: any = { a: 1 };
    cyclic.self = cyclic;
    const { proxy, revoke } = Proxy.revocable({}, {});
    revoke();
    const cases = [
      [cyclic, '{a: 1, self: [circular]}'],
      [new Array(2 ** 31).fill(0, 0, 9), 'Array(2147483648) [0, 0, 0, 0, 0, …]'],
      ['x'.repeat(1e7), `"${'x'.repeat(97)}…"`],
      [Object.defineProperty({}, 'a', { get: trap, enumerable: true }), '{a: [getter]}'],
      [Object.create({ toString: trap, toJSON: trap }), '{}'],
      [[Math.PI, 0.00012345678, 1.25], '[3.141…, 0.000123…, 1.25]'],
      [proxy, '[unreadable]'],
      [new Map([[1n, new Set([Symbol('s')])]]), 'Map {1n => Set {Symbol(s)}}'],
      [[[[[1]]]], '[[[…]]]'],
      [ls.model({ a: [1] }), '{a: [1]}'],
    ];
    const a = state<unknown>(0);
    const recording = record();
    for (const [value] of cases) a.next(value);
    expect(recording.turns.map(({ steps }) => steps[0].after)).toEqual(
      cases.map(([, text]) => text),
    );
    expect(trap).not.toHaveBeenCalled();
  });

  test('keeps no value and no node alive', async () => {
    const recording = record();
    const refs = (() => {
      const value = {};
      const a = state<unknown>(0);
      const b = derived(() => a.value);
      const events = new Subject();
      const subscription = combineLatest([b, events.pipe(rx.map(String), named('e'))]).subscribe();
      batch(() => [a.next(value), events.next(value)]);
      subscription.unsubscribe();
      return [value, a, b, events, subscription].map((each) => new WeakRef(each));
    })();
    await collectGarbage();
    expect(refs.filter((ref) => ref.deref())).toHaveLength(0);
    expect(toHtml(recording)).toContain('combineLatest');
  });

  test('recordings overlap, may end in mid-turn, and leave the methods as they were', () => {
    const methods = () => [StateNode.prototype.next, rx.Subscriber.prototype.next];
    const before = methods();
    const a = state(0);
    const [first, second] = [record(), record()];
    a.subscribe((value) => value === 1 && first.unsubscribe());
    for (const value of [1, 2]) a.next(value);
    second.unsubscribe();
    a.next(3);
    expect([first.turns.length, second.turns.length]).toEqual([2, 3]);
    expect(methods()).toEqual(before);
  });

  test('ignores stock RxJS that never reaches the library', () => {
    const recording = record();
    const stock = new rx.Subject();
    stock.pipe(rx.share()).subscribe();
    stock.next(1);
    expect(recording.turns).toEqual([]);
  });

  test('lists what is still subscribed, also after its end', () => {
    const a = state(0, { name: 'a' });
    const recording = record();
    const [, site] = [a.subscribe(), here()];
    effect(() => a.value).unsubscribe();
    recording.unsubscribe();
    expect([...recording.subscribed()]).toEqual([{ what: 'a subscription to a signal "a"', site }]);
    expect(String(recording.subscribed())).toMatch(/made at .*trace.test.ts/);
  });

  test.each([
    [() => trace({ maxTurns: 0 }), /trace\(\) expects maxTurns to be a whole number/],
    [() => trace({ onWarning: 1 as any }), /onWarning to be a function/],
    [() => why(state(0)), /why\(\) needs an open recording/],
    [() => why(new Subject().pipe(rx.map(String))), /pipe it through named\(\)/],
    [() => named(1 as any), /named\(\) expects a string/],
    [() => named('a')({}), /named\(\) expects an Observable/],
    [() => toHtml({} as any), /toHtml\(\) expects what trace\(\) returned/],
  ])('refuses bad input: %#', (call, message) => expect(call).toThrow(message));
});

describe('why', () => {
  test('leads through stock operators, shares, held streams and writes by hand', () => {
    const clicks = named('clicks')(new Subject<number>());
    const held = clicks.pipe(
      rx.map((x) => x + 1),
      named('plus'),
      share(),
      hold(0),
      named('held'),
    );
    const copy = new ls.BehaviorSubject(0).pipe(named('copy'));
    held.subscribe(copy);
    const draw = effect(() => copy.value, { name: 'draw' });
    record();
    const [, place] = [clicks.next(1), here()];
    expect(lines(why(draw))).toEqual([
      'effect "draw" ran',
      'because subject "copy" was given: 0 → 2',
      'because subscriber got: 2',
      'because held "held" changed: 0 → 2',
      'because share emitted: 2',
      'because stream "plus" emitted: 2',
      'because subject "clicks" was given: 1',
    ]);
    expect(why(draw).at(-1).site).toEqual(place);
  });

  test('gives a pulled input its own write, and each event of a batch its own', () => {
    const [a, b] = ['a', 'b'].map((name) => named(name)(new Subject<number>()));
    const right = b.pipe(rx.map(String), named('right'));
    const both = combineLatest([a, right]).subscribe();
    const causes = [];
    const each = a.subscribe(() => causes.push(why(each).at(-1).after));
    record();
    batch(() => [a.next(1), b.next(2)]);
    expect(lines(why(right))[1]).toBe('because subject "b" was given: 2');
    expect(lines(why(both))[2]).toBe('because subject "a" was given: 1 (and stream "right")');
    batch(() => [a.next(3), a.next(4)]);
    expect(causes).toEqual(['1', '3', '4']);
  });

  test('blames the source that changed, also for a lazy run in a later turn', () => {
    const [a, b] = [state(0, { name: 'a' }), state(0, { name: 'b' })];
    const sum = derived(() => a.value + b.value, { name: 'sum' });
    record();
    expect(String(why(sum))).toBe('derived "sum" has not run since trace() began.');
    a.next(1);
    sum.value;
    b.next(2);
    state(0).next(1);
    sum.value;
    expect(lines(why(sum))).toEqual([
      'derived "sum" ran: 1 → 3',
      'because state "b" was written: 0 → 2',
    ]);
  });

  test('blames the outer for the replay of an inner', () => {
    const [outer, inner] = [named('outer')(new Subject()), state(0)];
    const end = outer.pipe(switchMap(() => inner)).subscribe();
    record();
    inner.next(1);
    outer.next('go');
    expect(why(end).at(-1).node.name).toBe('outer');
  });

  test('explains a flow, also after a pause', () => {
    const downs = named('downs')(new Subject<number>());
    const flow = ls.signalFlow(0, function* drag(self) {
      const value = yield* self.next(downs);
      yield* self.pause();
      self.emit(value);
      yield* self.next(downs);
    });
    record();
    downs.next(5);
    expect(lines(why(flow))).toEqual([
      'held changed: 0 → 5',
      'because flow "drag" emitted: 5',
      'because flow "drag" ran',
      'because subject "downs" was given: 5',
    ]);
  });

  test('looks through the views of a list, and tells the keys of a map apart', () => {
    const list = named('list')(new ls.StateList([1]));
    const view = list.map((x) => x * 2).filter(Boolean);
    const map = new ls.StateMap<string, number>();
    const [count, red] = [effect(() => view.length), effect(() => map.get('red'))];
    record();
    list.push(2);
    batch(() => map.set('red', 1).set('blue', 2));
    expect(lines(why(count)).slice(1)).toEqual([
      'because collection "list" was written: [1] [] → [2]',
    ]);
    expect(why(view)).toEqual(why(list));
    expect(why(red)[1].key).toBe('["red"]');
  });

  test('leads back to a write to a stock subject', () => {
    const store = new rx.BehaviorSubject(0);
    const held = ls.hot(store).pipe(hold());
    record();
    const [, site] = [store.next(1), here()];
    expect(why(held).at(-1)).toMatchObject({ node: { kind: 'stock subject' }, site });
  });
});
