// A write whose marks met nothing skips them the next time. None of that may show.
import { combineLatest, filter, map, merge, shareReplay, Subject, take } from 'rx-lockstep/rxjs';
import { record } from '../support/record';

function warmedUp(build) {
  const n = new Subject<number>();
  const built = build(n);
  for (let i = 0; i < 3; i++) n.next(i);
  return [n, built];
}

test('a replay to a subscriber in a later turn is settled', () => {
  const seen = [];
  const [n] = warmedUp((n) => {
    const tens = n.pipe(
      map((v) => v * 10),
      shareReplay(1),
    );
    n.subscribe((v) => v === 9 && tens.pipe(take(1)).subscribe((ten) => seen.push(ten)));
    tens.subscribe();
  });
  n.next(9);
  expect(seen).toEqual([90]);
});

test('a first write by hand in a later turn is joined with the write that caused it', () => {
  const copy = new Subject<number>();
  const [n, seen] = warmedUp((n) => {
    n.subscribe((v) => v === 9 && copy.next(v));
    return record(combineLatest([n, copy]));
  });
  n.next(9);
  expect(seen).toEqual([[9, 9]]);
});

test('a diamond that is added later is glitch-free', () => {
  const [n] = warmedUp((n) => [1, 2].map(() => merge(n, new Subject()).subscribe()));
  const seen = record(combineLatest([n, n]));
  n.next(8);
  n.next(9);
  expect(seen).toEqual([
    [8, 8],
    [9, 9],
  ]);
});

test('a wide merge keeps the order of its arguments, whichever input subscribed first', () => {
  for (const early of [0, 3, 7]) {
    const n = new Subject<number>();
    const inputs = Array.from({ length: 8 }, (_, i) =>
      n.pipe(
        filter((v) => v !== i),
        map(() => i),
      ),
    );
    inputs[early] = inputs[early].pipe(shareReplay(1));
    inputs[early].subscribe();
    const seen = record(merge(...inputs));
    n.next(-1);
    n.next(2);
    expect(seen.join('')).toBe('01234567' + '0134567');
  }
});
