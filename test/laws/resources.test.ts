// Law 10.
import {
  batch,
  BehaviorSubject,
  derived,
  effect,
  observe,
  ReplaySubject,
  scope,
  state,
  Subject,
} from 'rx-lockstep';
import { combineLatest, hold, merge, share, shareReplay, switchMap } from 'rx-lockstep/operators';
import { map, tap } from 'rxjs';
import { collectGarbage } from '../support/gc';
import { record } from '../support/record';

test('a derivation does not run while it is unwatched', () => {
  const n = state(0);
  const run = jest.fn(() => n.value);
  const copy = derived(run);
  n.value = 1;
  copy.subscribe().unsubscribe();
  n.value = 2;
  expect(run).toHaveBeenCalledTimes(1);
});

test('subscribers and operators run untracked, also inside an effect', () => {
  const [n, subject, other] = [state(0), new BehaviorSubject(0), state(0)];
  const read = () => other.value;
  const run = jest.fn(() => {
    for (const source of [n, subject, merge(n, subject)]) source.pipe(tap(read)).subscribe(read);
    subject.next(1);
  });
  effect(run);
  other.value = 1;
  expect(run).toHaveBeenCalledTimes(1);
});

describe.each([
  ['state', () => state(0)],
  ['BehaviorSubject', () => new BehaviorSubject(0)],
])('a living %s lets go of', (_, make) => {
  const using = (thing) => () => thing;
  const briefly = (n, subscription) => (
    n.next(1),
    batch(() => (n.next(2), n.next(3))),
    subscription.unsubscribe()
  );

  test.each<[string, (n, thing) => unknown]>([
    ['a derivation that was read', (n, thing) => derived(() => [n.value, thing]).value],
    [
      'a derivation that was watched',
      (n, thing) => briefly(n, derived(() => [n.value, thing]).subscribe()),
    ],
    [
      'an ended effect',
      (n, thing) =>
        briefly(
          n,
          effect(() => [n.value, thing]),
        ),
    ],
    ['an ended subscriber', (n, thing) => briefly(n, n.subscribe(using(thing)))],
    [
      'an ended join',
      (n, thing) => briefly(n, combineLatest([n, n.pipe(map(using(thing)), share())]).subscribe()),
    ],
    ['an ended held stream', (n, thing) => briefly(n, n.pipe(map(using(thing)), hold()))],
    [
      'an ended scope',
      (n, thing) =>
        briefly(
          n,
          scope(() => observe(n, using(thing))),
        ),
    ],
    [
      'an outgoing inner',
      (n, thing) => {
        const inners = [n.pipe(map(using(thing)))];
        n.pipe(switchMap(popFrom(inners, n))).subscribe();
        n.next(1);
      },
    ],
    [
      'an ended subscriber that wrote to it',
      (n, thing) => {
        const source = new Subject<number>();
        const writer = source.subscribe((v) => n.next(thing && v));
        combineLatest([n, n]).subscribe();
        briefly(source, writer);
      },
    ],
    [
      'a value that it has replaced',
      (n, thing) => {
        combineLatest([n, n.pipe(shareReplay(1)), n.pipe(hold())]).subscribe();
        batch(() => n.next(thing));
        n.next(1);
      },
    ],
  ])('%s', async (_, use) => {
    const n = make();
    const reference = lend((thing) => use(n, thing));
    await collectGarbage();
    expect(reference.deref()).toBeUndefined();
    n.next(9);
  });
});

/** Made out here, so that the closure keeps nothing but its arguments. */
const popFrom = (inners, otherwise) => () => inners.pop() ?? otherwise;

function lend(use: (thing: object) => unknown) {
  const thing = {};
  use(thing);
  return new WeakRef(thing);
}

test('a Subject and a full ReplaySubject keep no event that they are done with', async () => {
  const subjects = [new Subject(), new ReplaySubject(2)];
  for (const subject of subjects) merge(subject, subject).subscribe();
  const reference = lend((thing) => {
    for (const subject of subjects) batch(() => [thing, 1, 2].forEach((v) => subject.next(v)));
  });
  await collectGarbage();
  expect(reference.deref()).toBeUndefined();
  expect(subjects.every((subject) => subject.observed)).toBe(true);
});

describe('100,000', () => {
  const SIZE = 100_000;

  test.each([
    ['only the link before it', (previous) => previous.value + 1, SIZE + 1],
    ['a changed state first', (previous, n) => n.value + previous.value, SIZE + 1],
    ['a changed state last', (previous, n) => previous.value + n.value, SIZE + 1],
  ])('derivations, each reading %s, are watched, updated and disposed', (_, link, expected) => {
    const n = state(0);
    let end = n.asReadonly();
    for (let i = 0; i < SIZE; i++) {
      const previous = end;
      end = derived(() => link(previous, n));
      end.value;
    }
    const seen = [];
    const watchers = [end.subscribe((v) => seen.push(v)), effect(() => seen.push(end.value))];
    n.value = 1;
    expect(seen.slice(2)).toEqual([expected, expected]);
    for (const watcher of watchers) watcher.unsubscribe();
    n.value = 0;
    expect(end.value).toBe(seen[0]);
  });

  test('subscribers can leave a subject while it delivers', () => {
    const subject = new Subject<void>();
    let calls = 0;
    const all = Array.from({ length: SIZE }, (_, i) =>
      subject.subscribe(() => (calls++, all[i].unsubscribe(), all[i + 1].unsubscribe())),
    );
    subject.next();
    expect([calls, subject.observed]).toEqual([SIZE / 2, false]);
  });

  test('events of one batch pass a diamond in step', () => {
    const n = new Subject<number>();
    const seen = record(combineLatest([n, n.pipe(share())], (a, b) => a - b));
    batch(() => {
      for (let i = 0; i < SIZE; i++) n.next(i);
    });
    expect([seen.length, new Set(seen)]).toEqual([SIZE, new Set([0])]);
  });
});
