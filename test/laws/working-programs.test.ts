// Programs that work on RxJS. On the drop-in they give RxJS's result, every time.
import { batch, state } from 'rx-lockstep';
import * as strict from 'rx-lockstep';
import { hold } from 'rx-lockstep/operators';
import * as lockstep from 'rx-lockstep/rxjs';
import * as stock from 'rxjs';
import { record, reportedBy } from '../support/record';

const thrice = (play) => [1, 2, 3].forEach(play);

/** A callback that writes `value` back, and ignores the echo. */
function guarded(write, log) {
  let own = false;
  return (value) => {
    log(`heard ${value}`);
    if (own) return;
    own = true;
    write(value.trim());
    own = false;
  };
}

/** Actions are words, of which the first is the type. */
function busOf(rx) {
  const actions = new rx.Subject();
  const on = (...types) => actions.pipe(rx.filter((text) => types.includes(text.split(' ')[0])));
  return { dispatch: (action) => actions.next(action), on };
}

const programs = {
  'submit, and then a later subscriber clears the text'(rx, log) {
    const [submit, text] = [new rx.Subject(), new rx.BehaviorSubject('')];
    submit.pipe(rx.withLatestFrom(text, (_, t) => t)).subscribe(log);
    submit.subscribe(() => text.next(''));
    for (const t of ['hi', 'there', 'you']) (text.next(t), submit.next());
  },

  "a flag around a subscriber's write, while a tap above holds another input's value"(rx, log) {
    const [start, text] = [new rx.Subject(), new rx.Subject()];
    const tidy = guarded((value) => text.next(value), log);
    rx.merge(text, start)
      .pipe(
        rx.mergeMap((value) => [value]),
        rx.tap((value) => value === 'start' && text.next(' a ')),
      )
      .subscribe((value) => value !== 'start' && tidy(value));
    thrice(() => start.next('start'));
  },

  'a flag around a write, below two taps that write to each other'(rx, log) {
    const [a, b] = [new rx.Subject(), new rx.Subject()];
    let budget = 0;
    const copyTo = (target) => rx.tap(() => budget-- > 0 && target.next('copy'));
    let [own, writes] = [false, 0];
    rx.merge(rx.merge(a.pipe(copyTo(b)), b.pipe(copyTo(a))), a).subscribe(() => {
      if (own || writes++ > 100) return;
      own = true;
      a.next('own');
      own = false;
    });
    thrice(() => ((budget = 4), a.next('first'), log(writes > 100 ? 'runs away' : 'ends')));
  },

  'a spinner, and then a wait for the reply of a later subscriber'(rx, log) {
    for (const flatten of [rx.switchMap, rx.mergeMap, rx.concatMap, rx.exhaustMap]) {
      const { dispatch, on } = busOf(rx);
      const reply = () => on('loaded').pipe(rx.take(1));
      const spinner = rx.tap(() => dispatch('spinner'));
      on('load').pipe(spinner, flatten(reply)).subscribe(log);
      on('load').subscribe((action) => dispatch(action.replace('load', 'loaded')));
      thrice((i) => dispatch(`load ${i}`));
    }
  },

  'the same, where the spinner is the first value of the inner'(rx, log) {
    const { dispatch, on } = busOf(rx);
    const reply = () => on('loaded').pipe(rx.take(1), rx.map(log), rx.startWith('spinner'));
    on('load')
      .pipe(rx.exhaustMap(reply), rx.filter(rx.identity))
      .subscribe((action) => action === 'spinner' && dispatch(action));
    on('load').subscribe((action) => dispatch(action.replace('load', 'loaded')));
    thrice((i) => dispatch(`load ${i}`));
  },

  'the same in a callback, which hears the replies through a share, and not its own writes'(
    rx,
    log,
  ) {
    const [actions, events] = [new rx.Subject(), new rx.Subject()];
    const shared = events.pipe(rx.share());
    shared.subscribe();
    actions.pipe(rx.filter(Number)).subscribe(() => {
      events.next('before');
      actions.next('spinner');
      events.next('after');
      shared.pipe(rx.take(2)).subscribe(log);
    });
    actions.pipe(rx.filter(Number)).subscribe((i) => {
      events.next(`reply ${i}`);
      events.next(`done ${i}`);
      events.pipe(rx.filter((event) => event === `reply ${i}`)).subscribe(() => log('too late'));
    });
    thrice((i) => actions.next(i));
  },

  'a tap that announces a group, while another event of that group is on its way'(rx, log) {
    const { dispatch, on } = busOf(rx);
    const seen = [];
    on('add').subscribe((action) => dispatch(action.replace('add', 'added')));
    on('add', 'added')
      .pipe(
        rx.groupBy((action) => action.split(' ')[1]),
        rx.tap(() => dispatch('opened')),
        rx.mergeAll(),
      )
      .subscribe((action) => seen.push(action));
    thrice((i) => dispatch(`add ${i}`));
    seen.sort().forEach((action) => log(action));
  },

  'patch twice during the replay of a share'(rx, log) {
    const store = new rx.BehaviorSubject({});
    const view = store.pipe(rx.shareReplay(1));
    const patch = (part) =>
      rx
        .of(part)
        .pipe(rx.withLatestFrom(store))
        .subscribe(([p, s]) => store.next({ ...s, ...p }));
    thrice((i) => {
      view.pipe(rx.take(1)).subscribe(() => (patch({ a: i }), patch({ b: i })));
      log(store.value);
    });
  },

  'patch from two subscribers of one selector'(rx, log) {
    const store = new rx.BehaviorSubject({ user: 0 });
    const user = store.pipe(
      rx.map((s) => s.user),
      rx.distinctUntilChanged(),
      rx.shareReplay(1),
    );
    user.subscribe((u) => store.next({ ...store.value, a: u }));
    user.pipe(rx.withLatestFrom(store)).subscribe(([u, s]) => store.next({ ...s, b: u }));
    thrice((i) => (store.next({ user: i }), log(store.value)));
  },

  'a tap announces what a merge then reports as done'(rx, log) {
    const [load, status] = [new rx.Subject(), new rx.Subject()];
    const done = load.pipe(
      rx.tap(() => status.next('loading')),
      rx.map(() => 'done'),
    );
    rx.merge(done, status).subscribe(log);
    thrice(() => load.next());
  },

  'a flag hides the echo from a subscriber'(rx, log) {
    const text = new rx.BehaviorSubject('');
    text.pipe(rx.skip(1)).subscribe(guarded((v) => text.next(v), log));
    thrice((i) => text.next(` ${i} `));
  },

  'a flag hides the echo from a subscriber of a share and a join'(rx, log) {
    const text = new rx.Subject();
    rx.combineLatest([text.pipe(rx.share()), rx.of(0)], (t) => t).subscribe(
      guarded((v) => text.next(v), log),
    );
    thrice((i) => text.next(` ${i} `));
  },

  'a flag hides the echo from a tap'(rx, log) {
    const text = new rx.Subject();
    text.pipe(rx.takeUntil(rx.NEVER), rx.tap(guarded((v) => text.next(v), log))).subscribe();
    thrice((i) => text.next(` ${i} `));
  },

  'a write is delivered before it returns, whatever has been written before'(rx, log) {
    const [bus, replies] = [new rx.Subject(), new rx.Subject()];
    bus.pipe(rx.filter((e) => e === 'ping')).subscribe(() => replies.next());
    bus.next('ping');
    bus.subscribe(log);
    replies.pipe(rx.share()).subscribe(() => (bus.next('done'), log('returned')));
    thrice(() => replies.next());
  },

  'a last word passes the takeUntil that its cause is about to end'(rx, log) {
    thrice((i) => {
      const [store, save] = [new rx.BehaviorSubject({ open: true }), new rx.Subject()];
      store.subscribe(({ open }) => open || save.next(i));
      save
        .pipe(
          rx.withLatestFrom(store, (v) => v),
          rx.switchMap((v) =>
            store.pipe(
              rx.take(1),
              rx.map(() => v),
            ),
          ),
          rx.takeUntil(store.pipe(rx.filter(({ open }) => !open))),
        )
        .subscribe(log);
      store.next({ open: false });
    });
  },

  'a last word passes the switch that its cause is about to turn'(rx, log) {
    const [room, messages] = [new rx.BehaviorSubject(0), new rx.Subject()];
    room.subscribe(() => messages.next('bye'));
    room.pipe(rx.switchMap((r) => messages.pipe(rx.map((m) => `${m} ${r}`)))).subscribe(log);
    thrice((i) => room.next(i));
  },

  'a write to a stock subject is no tie with its cause'(rx, log) {
    thrice((i) => {
      const [close, result] = [new rx.Subject(), new stock.Subject()];
      close.subscribe(() => result.next(i));
      result.pipe(rx.takeUntil(close)).subscribe(log);
      close.next();
    });
  },

  'a switch into its own share answers each of the events of one write'(rx, log) {
    const n = new rx.Subject();
    const both = rx.merge(n, n.pipe(rx.map((v: number) => -v))).pipe(rx.shareReplay(1));
    both.pipe(rx.switchMap((v) => both.pipe(rx.map((w) => [v, w])))).subscribe(log);
    thrice((i) => n.next(i));
  },

  'an inner that writes to its outer is dropped, queued or hidden by a flag'(rx, log) {
    for (const flatten of [rx.exhaustMap, rx.concatMap, rx.mergeMap]) {
      const n = new rx.Subject();
      let own = false;
      const echo = (v) => {
        if (own || v > 10) return;
        own = true;
        n.next(flatten === rx.concatMap ? v + 10 : v);
        own = false;
      };
      n.pipe(flatten((v) => rx.of(v).pipe(rx.tap(echo)))).subscribe(log);
      thrice((i) => n.next(i));
    }
  },

  'a subscription that a tap makes keeps its place'(rx, log) {
    const n = new rx.BehaviorSubject(0);
    const start = rx.tap({ next: (v) => v === 0 && n.subscribe((w) => log(`late ${w}`)) });
    const shared = new rx.BehaviorSubject(0).pipe(start, rx.shareReplay(1));
    n.pipe(rx.withLatestFrom(shared)).subscribe(log);
    n.subscribe((v) => (log(`early ${v}`), shared.pipe(rx.take(1)).subscribe()));
    thrice((i) => n.next(i));
  },
};

test.each(Object.entries(programs))('%s', (_, program) => {
  const run = (rx) => {
    const seen = [];
    program(rx, (value) => seen.push(value));
    return seen;
  };
  expect(run(stock).length).toBeGreaterThanOrEqual(3);
  expect(run(lockstep)).toEqual(run(stock));
});

test('an answer that has raised and lowered a flag on its way never meets the raised flag', () => {
  const [query, loading] = [new lockstep.Subject(), new lockstep.BehaviorSubject(false)];
  const answers = query.pipe(
    lockstep.tap(() => loading.next(true)),
    lockstep.switchMap((v) => lockstep.of(v)),
    lockstep.tap(() => loading.next(false)),
  );
  const seen = [];
  lockstep.combineLatest([answers, loading]).subscribe((pair) => seen.push(String(pair)));
  query.next(1);
  query.next(2);
  expect(seen).toEqual(['1,false', '1,true', '2,false']);
});

test.each([0, 1])('a join of a value and two copies waits for both (writer at %i)', (place) => {
  const [n, a, b] = [0, 0, 0].map((first) => new lockstep.BehaviorSubject(first));
  const seen = [];
  const steps = [
    () => lockstep.combineLatest([n, a, b]).subscribe((all) => seen.push(String(all))),
  ];
  steps.splice(place, 0, () => n.subscribe((v) => (a.next(v), b.next(v))));
  steps.forEach((step) => step());
  n.next(1);
  seen.length = 0;
  n.next(2);
  expect(seen).toEqual(['2,2,2']);
});

test('a newcomer in a batch gets a held stream settled', () => {
  const n = new lockstep.BehaviorSubject(0);
  const held = n.pipe(hold());
  expect(batch(() => (n.next(1), record(lockstep.combineLatest([held, n]))))).toEqual([[1, 1]]);
});

test('switches over switches take a write from their own subscriber', () => {
  const { BehaviorSubject, combineLatest, map, switchMap } = lockstep;
  const [a, b] = [state(0), new BehaviorSubject(0)];
  const pick = (outer, even, odd) =>
    outer.pipe(switchMap((_, i) => (i % 2 ? odd : even).pipe(map((v) => v))));
  let armed = false;
  const last = [];
  [pick(a, pick(b, a, b), a), combineLatest([a, b])].forEach((source, i) =>
    source.subscribe((value) => {
      last[i] = value;
      if (armed) ((armed = false), b.next(b.value + 1));
    }),
  );
  expect(reportedBy(() => [1, 2].forEach((v) => ((armed = true), a.next(v))))).toEqual([]);
  expect(last).toEqual([2, [2, 2]]);
});

describe('a write waits', () => {
  const clamp = (n) => (v) => v > 10 && n.next(10);

  test.each([
    ['our tap', (n) => lockstep.tap(clamp(n))],
    ['a stock operator', (n) => stock.tap(clamp(n))],
  ])('only for the subscription whose value is in %s', (_, writer) => {
    const n = new lockstep.Subject<number>();
    const log = [];
    n.pipe(writer(n)).subscribe((v) => log.push(`own ${v}`));
    n.subscribe((v) => log.push(`other ${v}`));
    n.next(99);
    expect(log).toEqual(['other 99', 'other 10', 'own 99', 'own 10']);
  });

  test.each([
    ['rx-lockstep', strict, ['in 99', 'other 99', 'other 10', 'out 99', 'in 10', 'out 10']],
    ['the drop-in', lockstep, ['in 99', 'other 99', 'in 10', 'out 10', 'other 10', 'out 99']],
  ])('for a running callback only if the subject is not from the drop-in: %s', (_, rx, wanted) => {
    const n = new rx.Subject<number>();
    const shared = n.pipe(lockstep.share());
    const log = [];
    shared.subscribe((v) => (log.push(`in ${v}`), clamp(n)(v), log.push(`out ${v}`)));
    shared.subscribe((v) => log.push(`other ${v}`));
    n.next(99);
    expect(log).toEqual(wanted);
  });

  test('beyond a depth of 100, so that long feedback does not overflow', () => {
    const n = new lockstep.Subject<number>();
    let [depth, deepest] = [0, 0];
    n.subscribe((v) => {
      deepest = Math.max(deepest, ++depth);
      if (v < 50_000) n.next(v + 1);
      depth--;
    });
    const seen = record(n);
    n.next(1);
    expect([deepest, seen]).toEqual([101, Array.from({ length: 50_000 }, (_, i) => i + 1)]);
  });

  test('and ends with a message if the feedback never does', () => {
    const n = new lockstep.Subject<number>();
    n.subscribe((v) => v > 0 && n.next(v + 1));
    expect(() => n.next(1)).toThrow(/Runaway/);
    const seen = record(n);
    n.next(0);
    expect(seen).toEqual([0]);
  });
});

describe('a join that waits for a known writer', () => {
  function halves(between) {
    const [n, a, b, total] = [0, 0, 0, 0].map((v) => new lockstep.BehaviorSubject(v));
    const sum = lockstep.combineLatest([a, b], (x, y) => x + y).pipe(lockstep.shareReplay(1));
    sum.subscribe(total);
    n.subscribe(a);
    const seen = [];
    between({ n: n.pipe(lockstep.skip(1)), sum, total }).subscribe((v) => seen.push(v));
    n.subscribe(b);
    thrice((i) => n.next(i));
    return seen;
  }
  const { map, withLatestFrom } = lockstep;

  test.each([
    ['its output', ({ n, sum }) => n.pipe(withLatestFrom(sum, (_, v) => v))],
    ['a copy of it', ({ n, total }) => n.pipe(withLatestFrom(total, (_, v) => v))],
    ['the value of that copy', ({ n, total }) => n.pipe(map(() => total.value))],
  ])('gives what RxJS gives to whoever needs %s sooner', (_, between) => {
    expect(halves(between)).toEqual([1, 3, 5]);
  });
});

/** A callback that writes the next number to `target`, and ignores the echo. It stops at 100. */
function counting(target, log) {
  let [own, count] = [false, 0];
  return (value) => {
    if (own || count === 100) return;
    log(value);
    own = true;
    target.next(++count);
    own = false;
  };
}

const flagged = {
  'in a subscriber of combineLatest, under the write of a tap'(rx, log) {
    const [s, a, b] = [new rx.Subject(), new rx.Subject(), new rx.BehaviorSubject(0)];
    s.pipe(rx.tap(() => a.next('a'))).subscribe(() => log('end'));
    rx.combineLatest([a, b]).subscribe(counting(b, log));
    thrice(() => s.next());
  },

  'in a subscriber of a share that somebody else reads'(rx, log) {
    const a = new rx.Subject();
    const shared = a.pipe(rx.shareReplay(1));
    shared.subscribe(counting(a, log));
    a.subscribe(() => shared.pipe(rx.take(1)).subscribe());
    thrice(() => a.next('a'));
  },

  'in a tap in an inner, above a replay'(rx, log) {
    const s = new rx.BehaviorSubject(0);
    const inner = s.pipe(rx.tap(counting(s, log)));
    s.pipe(
      rx.switchMap(() => inner),
      rx.shareReplay(1),
    ).subscribe();
    thrice(() => s.next('s'));
  },

  'in a tap in an inner, whose outer emits twice'(rx, log) {
    const [s, b] = [new rx.BehaviorSubject(0), new rx.BehaviorSubject(0)];
    const inner = rx.combineLatest([rx.NEVER, b.pipe(rx.tap(counting(s, log)))]);
    s.pipe(
      rx.mergeMap((v) => [v, v]),
      rx.switchMap(() => inner),
    ).subscribe();
    thrice(() => s.next('s'));
  },

  'in a subscriber of joins that are still replaying'(rx, log) {
    const s = new rx.BehaviorSubject(0);
    const shared = s.pipe(rx.shareReplay(1));
    const twice = s.pipe(
      rx.withLatestFrom(shared),
      rx.mergeMap((v) => [v, v]),
    );
    rx.combineLatest([twice, rx.combineLatest([shared, s])]).subscribe(counting(s, log));
  },
};

test.each(Object.entries(flagged))('a flag hides the echo %s', (_, program) => {
  const run = (rx) => {
    const seen = [];
    program(rx, (value) => seen.push(value));
    return seen;
  };
  expect(run(lockstep)).toEqual(run(stock));
});

test("a flag hides the echo in a switch's subscriber, while a tap holds the outer value", () => {
  const { BehaviorSubject, combineLatest, ReplaySubject, switchMap, tap } = lockstep;
  const [a, b] = [new ReplaySubject(1), new BehaviorSubject(0)];
  const seen = [];
  b.pipe(
    tap((v) => v === 1 && (a.next('a'), b.next(2))),
    switchMap(() => combineLatest([combineLatest([b, a]), a], ([outer]) => outer)),
  ).subscribe(counting(a, (outer) => seen.push(outer)));
  b.next(1);
  expect(seen).toEqual([1, 2]);
});

test('a tap subscribes upstream even for a subscriber that has left', () => {
  const { defer, EMPTY, NEVER, sample, tap } = lockstep;
  const subscribed = jest.fn(() => NEVER);
  EMPTY.pipe(sample(defer(subscribed).pipe(tap(() => {})))).subscribe();
  expect(subscribed).toHaveBeenCalledTimes(1);
});

test('what a read in an open batch has seen reaches no subscriber', () => {
  const n = state(0);
  const held = n.pipe(
    lockstep.map((v) => v * 10),
    hold(),
  );
  const both = strict.derived(() => [n.value, held.value]);
  const seen = record(both);
  batch(() => (n.next(1), both.value));
  expect(seen).toEqual([
    [0, 0],
    [1, 10],
  ]);
});

test('a half-done value that only a read has seen wakes nobody', () => {
  const [a, copy] = [new lockstep.BehaviorSubject(0), state(0)];
  const difference = strict.derived(() => a.value - copy.value);
  a.subscribe(() => difference.value);
  a.subscribe((v) => copy.next(v));
  const seen = record(difference);
  thrice((i) => a.next(i));
  expect(seen).toEqual([0]);
});

test('combineLatest waits for a known writer while another input ends', () => {
  const [a, copy] = [0, 0].map((v) => new lockstep.BehaviorSubject(v));
  const last = new lockstep.AsyncSubject();
  a.subscribe(copy);
  const seen = record(lockstep.combineLatest([copy, last]));
  batch(() => (a.next(1), last.next('x'), last.complete()));
  expect(seen).toEqual([[1, 'x']]);
});

test('a subscription that a push has passed by still gets that event', () => {
  const { BehaviorSubject, merge, share, shareReplay, switchMap, tap } = lockstep;
  const s = new BehaviorSubject(0);
  const both = merge(s, s).pipe(share());
  const seen = record(both.pipe(switchMap(() => s)));
  both
    .pipe(
      switchMap(() => s),
      switchMap(() => both),
    )
    .subscribe();
  s.pipe(tap(counting(s, () => {})), shareReplay(1)).subscribe();
  s.next('x');
  expect(seen.at(-1)).toBe(s.value);
});

test('combineLatest does not wait for a write that a tap has passed over', () => {
  const { BehaviorSubject, combineLatest, Subject, tap } = lockstep;
  const [s, a, b] = [new BehaviorSubject(0), new BehaviorSubject('a'), new Subject()];
  const seen = [];
  s.pipe(tap((v) => v === 0 && a.next('a0'))).subscribe((v) => (b.next(v), seen.push('wrote')));
  combineLatest([a, b]).subscribe((pair) => seen.push(pair));
  s.next(1);
  expect(seen).toEqual(['wrote', ['a0', 1], 'wrote']);
});

test('the old inner gets what a tap on the outer writes, also in a nested write', () => {
  const run = ({ BehaviorSubject, map, switchMap, take, tap }) => {
    const [a, b] = [new BehaviorSubject('a0'), new BehaviorSubject('b0')];
    const seen = [];
    const inner = (x) =>
      b.pipe(
        switchMap(() => b),
        map((y) => x + y),
      );
    a.pipe(
      take(2),
      tap((x) => b.next(`b of ${x}`)),
      switchMap(inner),
    ).subscribe((v) => {
      if (seen.push(v) === 1) a.next('a1');
    });
    return seen;
  };
  expect(run(lockstep)).toEqual(run(stock));
});

describe.each([
  ['the second of two writes', false],
  ['a copy of its other input', true],
])('a combineLatest that has had %s, and now does not, still emits', (_, isCopy) => {
  const pairs = (rx, below, instead, Other = rx.Subject) => {
    const [q, other] = [new rx.Subject(), new Other()];
    const [x, y] = [isCopy ? q : new rx.Subject(), new rx.BehaviorSubject(0)];
    const log = [];
    const subscription = below(rx, rx.combineLatest([x, y]), other).subscribe({
      next: (value) => log.push(String(value)),
      error: (error) => log.push(error),
    });
    q.subscribe((v) => {
      if (!isCopy) x.next(v);
      if (v === 1) y.next(v);
      else instead({ y, other, subscription });
    });
    [1, 2].forEach((v) => q.next(v));
    return log;
  };
  const write = ({ other }) => other.next('other');
  const leave = ({ subscription }) => subscription.unsubscribe();

  test.each<[string, (...args) => unknown, (parts) => void, unknown?]>([
    ['a takeUntil ends it', (rx, all, other) => all.pipe(rx.takeUntil(other)), write, undefined],
    [
      'that is below a share',
      (rx, all, other) => all.pipe(rx.share(), rx.takeUntil(other)),
      write,
      undefined,
    ],
    ['that is stock', (_, all, other) => all.pipe(stock.takeUntil(other)), write, undefined],
    [
      'its notifier is stock',
      (rx, all, other) => all.pipe(rx.takeUntil(other)),
      write,
      stock.Subject,
    ],
    ['a merge gets another value', (rx, all, other) => rx.merge(other, all), write, undefined],
    ...[lockstep, stock].map(
      (library): [string, (...args) => unknown, (parts) => void, unknown] => [
        `a ${library === stock ? 'stock ' : ''}switchMap lets go of it`,
        (rx, all, other) =>
          other.pipe(
            rx.startWith(0),
            (rx === stock ? stock : library).switchMap((v) => (v ? rx.of(v) : all)),
          ),
        write,
        undefined,
      ],
    ),
    ['an input fails', (_, all) => all, ({ y }) => y.error('failed'), undefined],
    ['it is unsubscribed', (_, all) => all, leave, undefined],
    [
      'that is below a share and a map',
      (rx, all) => all.pipe(rx.share(), rx.map(String)),
      leave,
      undefined,
    ],
  ])('before %s', (_, below, instead, Other) => {
    expect(pairs(lockstep, below, instead, Other)).toEqual(pairs(stock, below, instead, Other));
    expect(pairs(lockstep, below, instead, Other)).toContain('2,1');
  });
});

test.each<[string, (...args) => unknown]>([
  [
    'the writer has the same takeUntil',
    (rx, { a, all, log, stop }) => {
      all.pipe(rx.takeUntil(stop)).subscribe(log);
      return [a.pipe(rx.takeUntil(stop)), () => stop.next()];
    },
  ],
  [
    'the writer completes the subject to which it emits',
    (rx, { a, all, log, stop }) => {
      stop.subscribe(log);
      all.subscribe(stop);
      return [a, () => stop.complete()];
    },
  ],
])('a waiting combineLatest loses no emission if %s', (_, wire) => {
  const lastOf = (rx) => {
    const [a, b, stop, seen] = [new rx.Subject(), new rx.BehaviorSubject(0), new rx.Subject(), []];
    const log = (pair) => seen.push(pair);
    const [source, end]: any = wire(rx, { a, all: rx.combineLatest([a, b]), log, stop });
    source.subscribe((v) => (v === 3 ? end() : b.next(v)));
    thrice((i) => a.next(i));
    return seen.at(-1);
  };
  expect([lastOf(lockstep), lastOf(stock)]).toEqual([
    [3, 2],
    [3, 2],
  ]);
});

describe.each([
  ['tap', (rx, act) => rx.tap(act)],
  ['map', (rx, act) => rx.map((v) => (act(v), v))],
  ['mergeMap', (rx, act) => rx.mergeMap((v) => (act(v), rx.of(v)))],
  ['switchMap', (rx, act) => rx.switchMap((v) => (act(v), rx.of(v)))],
  ['map below a join', (rx, act) => (s) => rx.combineLatest([s, rx.of(0)], (v) => (act(v), v))],
  ['tap below a join', (rx, act) => rx.pipe(rx.takeUntil(rx.NEVER), rx.tap(act))],
])('a %s that writes to its source and then ends its subscription', (_, operator) => {
  test.each([
    ['takeUntil', (rx, stream, stop) => stream.pipe(rx.takeUntil(stop))],
    ['unsubscribe', (_, stream) => stream],
    [
      'a switch',
      (rx, stream, stop) =>
        stop.pipe(
          rx.startWith(stream),
          rx.switchMap((next) => next ?? rx.EMPTY),
        ),
    ],
  ])('by %s delivers that write', (how, below) => {
    const logOf = (rx) => {
      const [status, stop, log] = [new rx.BehaviorSubject('idle'), new rx.Subject(), []];
      const act = (value) => {
        if (value !== 'save') return;
        status.next('saved');
        if (how === 'unsubscribe') subscription.unsubscribe();
        else stop.next();
      };
      const stream = below(rx, status.pipe(operator(rx, act)), stop);
      const subscription = stream.subscribe((value) => log.push(value));
      status.next('save');
      return log;
    };
    expect([logOf(lockstep), logOf(stock)]).toEqual(Array(2).fill(['idle', 'saved']));
  });
});

test('between two writes of a subscriber, a combineLatest has emitted for the first', () => {
  const logOf = (rx) => {
    const [q, x, y] = [new rx.Subject(), new rx.BehaviorSubject(0), new rx.BehaviorSubject(0)];
    const log = [];
    let [total, muted] = [0, false];
    rx.combineLatest([x, y]).subscribe(([a, b]) => ((total = a + b), muted || log.push(total)));
    q.subscribe((v) => {
      muted = true;
      x.next(v);
      muted = false;
      if (v !== 3) y.next(total);
    });
    thrice((i) => q.next(i));
    return log;
  };
  expect(logOf(lockstep)).toEqual(logOf(stock));
});

test('a write by hand overtakes a first value in a merge, though that came in no turn', () => {
  const logOf = (rx) => {
    const [echo, log] = [new rx.Subject(), []];
    const answer = rx.tap((value) => value === 'first' && echo.next('echo'));
    rx.merge(echo, rx.of('first'))
      .pipe(answer)
      .subscribe((value) => log.push(value));
    return log;
  };
  expect(logOf(lockstep)).toEqual(logOf(stock));
});

describe('an operator that reads the value of a copy is not run ahead of the copying subscriber', () => {
  const readers = {
    'in the inner of a switch': (rx, user, read, shown) =>
      shown.pipe(rx.switchMap(() => user.pipe(read))),
    'below a switch': (rx, user, read, shown) =>
      shown.pipe(
        rx.switchMap(() => user),
        read,
      ),
    'above a share': (rx, user, read, shown) =>
      shown.pipe(rx.switchMap(() => user.pipe(read, rx.shareReplay(1)))),
  };

  test.each(Object.entries(readers))('%s', (_, reader) => {
    const [user, copy] = [new lockstep.BehaviorSubject(0), new lockstep.BehaviorSubject(0)];
    const shown = new lockstep.Subject<void>();
    const read = lockstep.map(() => copy.value);
    const log = [];
    lockstep
      .combineLatest([user, reader(lockstep, user, read, shown)])
      .subscribe((pair) => log.push(String(pair)));
    user.subscribe(copy);
    shown.next();
    thrice((i) => user.next(i));
    expect(log).toEqual(['0,0', '1,1', '2,2', '3,3']);
  });

  test('and a join does not wait for the sake of one that has nothing to come', () => {
    const logOf = (rx) => {
      const [user, copy, page] = [0, 0, 0].map((v) => new rx.BehaviorSubject(v));
      const log = [];
      rx.combineLatest([user, page.pipe(rx.map(() => copy.value))]).subscribe((v) => log.push(v));
      user.subscribe((v) => (log.push('copying'), copy.next(v)));
      thrice((i) => (user.next(i), page.next(i)));
      return log;
    };
    expect(logOf(lockstep)).toEqual(logOf(stock));
  });
});

test("an exhaustMap whose inner waits for a share's value drops no outer value meanwhile", () => {
  const [n, clicks] = [new lockstep.BehaviorSubject(0), new lockstep.Subject<string>()];
  const click = (v: number) => v === 1 && ['a', 'b'].forEach((name) => clicks.next(name));
  const shared = n.pipe(lockstep.tap(click), lockstep.shareReplay(1));
  shared.subscribe();
  const pair = (name: string) =>
    lockstep.combineLatest([n, shared], (...both) => `${name} ${both}`).pipe(lockstep.take(1));
  const seen = record(clicks.pipe(lockstep.exhaustMap(pair)));
  n.next(1);
  expect(seen).toEqual(['a 1,1', 'b 1,1']);
});

test("an exhaustMap takes a value that its inner's teardown writes", () => {
  const logOf = (rx) => {
    const [clicks, done, log] = [new rx.Subject(), new rx.Subject(), []];
    const again = (n) => rx.finalize(() => n < 3 && clicks.next(n + 1));
    const save = (n) => done.pipe(rx.take(1), rx.startWith(n), again(n));
    clicks.pipe(rx.exhaustMap(save)).subscribe((v) => log.push(v));
    clicks.next(1);
    thrice(() => done.next('saved'));
    return log;
  };
  expect(logOf(stock)).toEqual([1, 'saved', 2, 'saved', 3, 'saved']);
  expect(logOf(lockstep)).toEqual(logOf(stock));
});

test('what a waiting join has its subscriber write comes before the write that ends its wait', () => {
  const logOf = (rx) => {
    const [edits, status] = [new rx.Subject(), new rx.Subject()];
    const [saved, log] = [new rx.BehaviorSubject(0), []];
    const isDirty = rx.combineLatest([edits, saved], (edit, last) => edit !== last);
    rx.merge(isDirty, status).subscribe((v) => v === true && status.next('dirty'));
    status.subscribe((v) => log.push(v));
    edits.subscribe((edit) => (status.next('saved'), saved.next(edit)));
    thrice((i) => edits.next(i));
    return log;
  };
  expect(logOf(lockstep)).toEqual(logOf(stock));
});
