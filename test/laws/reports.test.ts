// Cases from RxJS users' reports. Each runs alone, and with an unrelated subscriber attached first.
import * as lockstep from 'rx-lockstep/rxjs';
import * as stock from 'rxjs';

describe.each([
  ['alone', () => {}],
  ['with a bystander', (...sources) => sources.forEach((source) => source.subscribe())],
])('%s', (_, bystand) => {
  function textLength({ BehaviorSubject, combineLatest, map }) {
    const text = new BehaviorSubject('abc');
    const present = text.pipe(map((t) => t !== null));
    bystand(present, text);
    const seen = [];
    combineLatest([text, present], (t, isPresent) => (isPresent ? t.length : 0)).subscribe({
      next: (length) => seen.push(length),
      error: (error) => seen.push(error.name),
    });
    text.next(null);
    text.next('hello');
    return seen;
  }

  test('a projector never sees null beside its stale flag', () => {
    expect(textLength(lockstep)).toEqual([3, 0, 5]);
    expect(textLength(stock)).toEqual([3, 'TypeError']);
  });

  test('withLatestFrom sees the write that caused its source', () => {
    const { BehaviorSubject, map, shareReplay, withLatestFrom } = lockstep;
    const n = new BehaviorSubject(1);
    const tens = n.pipe(
      map((v) => v * 10),
      shareReplay(1),
    );
    bystand(tens);
    const seen = [];
    tens.pipe(withLatestFrom(n)).subscribe((pair) => seen.push(pair));
    n.next(2);
    expect(seen).toEqual([
      [10, 1],
      [20, 2],
    ]);
  });

  function clamp({ BehaviorSubject }) {
    const level = new BehaviorSubject(5);
    bystand(level);
    level.subscribe((v) => v > 10 && level.next(10));
    const seen = [];
    level.subscribe((v) => seen.push(v));
    level.next(99);
    return seen;
  }

  test('a clamping write comes after the value that it clamps', () => {
    expect(clamp(lockstep)).toEqual([5, 99, 10]);
    expect(clamp(stock)).toEqual([5, 10, 99]);
  });

  test('the outgoing inner does not look up a removed item', () => {
    const { BehaviorSubject, distinctUntilChanged, map, shareReplay, switchMap } = lockstep;
    const store = new BehaviorSubject({ id: 'a', rows: { a: { name: 'A' }, b: { name: 'B' } } });
    const table = store.pipe(
      map((s) => s.rows),
      shareReplay(1),
    );
    bystand(table);
    const seen = [];
    store
      .pipe(
        map((s) => s.id),
        distinctUntilChanged(),
        switchMap((id) => table.pipe(map((rows) => rows[id].name))),
      )
      .subscribe({ next: (name) => seen.push(name), error: (error) => seen.push(error) });
    store.next({ id: 'b', rows: { b: { name: 'B' } } });
    expect(seen).toEqual(['A', 'B']);
  });

  function ladder({ BehaviorSubject, combineLatest, map, shareReplay }) {
    const top = new BehaviorSubject(0);
    let rung = top;
    for (let i = 0; i < 16; i++) {
      bystand(rung);
      const sides = [rung.pipe(map((v) => v + 1)), rung.pipe(map((v) => v - 1))];
      rung = combineLatest(sides, (a, b) => (a + b) / 2).pipe(shareReplay(1));
    }
    const seen = [];
    rung.subscribe((v) => seen.push(v));
    seen.length = 0;
    top.next(7);
    return seen;
  }

  test('sixteen stacked diamonds emit once', () => {
    expect(ladder(lockstep)).toEqual([7]);
    expect(ladder(stock)).toHaveLength(65_536);
  });
});
