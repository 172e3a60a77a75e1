import * as lockstep from 'rx-lockstep';
import { derived, effect, reactor, scope, state, Subject } from 'rx-lockstep';
import { combineLatest, hold, shareReplay } from 'rx-lockstep/operators';
import { assertNoLeaks } from 'rx-lockstep/testing';
import { defer, map, NEVER, Observable } from 'rxjs';
import { Hub } from '../../src/engine/streams/hub';
import { Runner } from '../../src/flows/runner';
import { intercept } from '../../src/inspect/intercept';
import { EffectNode } from '../../src/signals/effect';
import { SignalNode } from '../../src/signals/signal-node';
import { thrownBy } from '../support/record';

const leaksOf = (block) => (thrownBy(() => assertNoLeaks(block)) as Error)?.message;
const seams = () => [
  Hub.prototype.subscribe,
  SignalNode.prototype['_subscribe'],
  EffectNode.prototype.run,
  Runner.prototype.start,
  Observable.prototype.subscribe,
];
const originals = seams();
afterEach(() => expect(seams()).toEqual(originals));

function* waits(self) {
  yield* self.next(NEVER);
}

const STREAM = 'a subscription to a stream';
const SIGNAL = 'a subscription to a signal';

describe.each([
  ['Subject', STREAM, () => new Subject().subscribe()],
  ['BehaviorSubject', STREAM, () => new lockstep.BehaviorSubject(0).subscribe()],
  ['ReplaySubject', STREAM, () => new lockstep.ReplaySubject().subscribe()],
  ['AsyncSubject', STREAM, () => new lockstep.AsyncSubject().subscribe()],
  ['hot', STREAM, () => lockstep.hot(NEVER).subscribe()],
  ['cold', STREAM, () => lockstep.cold(() => {}).subscribe()],
  ['state', `${SIGNAL} "count"`, () => state(0, { name: 'count' }).subscribe()],
  ['derived', SIGNAL, () => derived(() => 1).subscribe()],
  [
    'collection',
    'a subscription to a collection "StateList"',
    () => new lockstep.StateList().subscribe(),
  ],
  ['join', `${SIGNAL} (2 times)`, () => combineLatest([state(0), state(1)]).subscribe()],
  ['effect', 'an effect "paint"', () => effect(() => {}, { name: 'paint' })],
  ['observe', 'an observer', () => lockstep.observe(NEVER, () => {})],
  ['hold', 'a held stream\n', () => defer(() => NEVER).pipe(hold(0))],
  ['reactor', 'a flow "waits"', () => reactor(waits)],
  ['signalFlow', 'a flow "waits"', () => lockstep.signalFlow(0, waits)],
  ['streamFlow', 'a flow "waits"', () => lockstep.streamFlow(waits)],
])('%s', (_, what, make) => {
  test('is reported, with its place in this file', () => {
    const message = leaksOf(make);
    expect(message).toContain(what);
    expect(message.match(/made at .*/g)).toEqual([expect.stringContaining(`at ${__filename}:`)]);
  });

  test('is not reported once it has ended', () => {
    expect(leaksOf(() => make().unsubscribe())).toBeUndefined();
  });
});

test('the place is the line of the call, behind a long pipeline too', () => {
  let long: Observable<unknown> = new Subject();
  for (let i = 0; i < 40; i++) long = long.pipe(map((x) => x));
  let here;
  const message = leaksOf(() => ((here = new Error().stack), long.subscribe()));
  expect(message).toContain(`${__filename}:${/test\.ts:(\d+)/.exec(here)[1]}:`);
});

test('a share that outlives its subscribers is reported', () => {
  const shared = new Subject().pipe(shareReplay(1));
  expect(leaksOf(() => shared.subscribe().unsubscribe())).toContain(STREAM);
});

test('what was there before does not count, though it runs again', () => {
  const n = state(0);
  effect(() => n.value);
  n.subscribe();
  expect(leaksOf(() => n.next(1))).toBeUndefined();
});

test('what a scope, a completion or a closed subject has ended does not count', () => {
  const block = () => {
    const [ends, closes] = [new Subject(), new Subject()];
    scope(() => effect(() => effect(() => {}))).unsubscribe();
    ends.pipe(hold(0)).subscribe();
    reactor(function* (self) {
      yield* self.next(ends);
    });
    closes.subscribe();
    ends.complete();
    closes.unsubscribe();
  };
  expect(leaksOf(block)).toBeUndefined();
});

test("it returns the block's result, and lets its error through", async () => {
  const fails = () => {
    state(0).subscribe();
    throw new Error('mine');
  };
  expect(assertNoLeaks(() => 1)).toBe(1);
  expect(leaksOf(fails)).toBe('mine');
  await expect(assertNoLeaks(async () => 2)).resolves.toBe(2);
  await expect(assertNoLeaks(async () => fails())).rejects.toThrow('mine');
  expect(leaksOf(null)).toBe('assertNoLeaks() expects a function, but got null.');
});

test('an async block is watched until it settles', async () => {
  const subscribeLate = async () => {
    await null;
    return state(0).subscribe();
  };
  await expect(assertNoLeaks(subscribeLate)).rejects.toThrow(SIGNAL);
  await assertNoLeaks(async () => (await subscribeLate()).unsubscribe());
});

test('blocks nest, and each has its own count', () => {
  const outer = leaksOf(() => {
    effect(() => {});
    expect(leaksOf(() => state(0).subscribe())).not.toContain('an effect');
    new Subject().subscribe();
  });
  for (const what of ['an effect', SIGNAL, STREAM]) expect(outer).toContain(what);
});

test('interceptions come off in any order, and only once', () => {
  const target = { word: () => 'x' };
  const { word } = target;
  const [first, second] = ['1', '2'].map((mark) =>
    intercept(target, 'word', (_self, _args, proceed) => proceed() + mark),
  );
  expect(target.word()).toBe('x12');
  first();
  expect(target.word()).toBe('x2');
  second();
  expect(target.word).toBe(word);
  intercept(target, 'word', () => 'y');
  second();
  expect(target.word()).toBe('y');
  expect(() => intercept(target, 'gone', () => {})).toThrow('no method gone');
});
