// Idioms of working RxJS programs. Each is played three times, for the engine learns as it goes.
import { effect, state } from 'rx-lockstep';
import * as lockstep from 'rx-lockstep/rxjs';
import * as stock from 'rxjs';

const thrice = (play) => [1, 2, 3].forEach(play);

const idioms = {
  'emit a result, then close'({ Subject, takeUntil }, log) {
    const [click, result, closed] = [new Subject(), new Subject(), new Subject()];
    click.subscribe((v) => (result.next(v), closed.next()));
    thrice((i) => (result.pipe(takeUntil(closed)).subscribe(log), click.next(i)));
  },

  'submit, then reset the form'({ BehaviorSubject, combineLatest, Subject, withLatestFrom }, log) {
    const [click, save] = [new Subject(), new Subject()];
    const [name, dirty] = [new BehaviorSubject(0), new BehaviorSubject(true)];
    save.pipe(withLatestFrom(combineLatest([name, dirty]))).subscribe(log);
    click.subscribe((v) => (name.next(v), save.next(v), dirty.next(false), name.next(0)));
    thrice((i) => click.next(i));
  },

  'say goodbye, then change rooms'({ BehaviorSubject, map, Subject, switchMap }, log) {
    const [leave, messages, room] = [new Subject(), new Subject(), new BehaviorSubject(0)];
    room.pipe(switchMap((r) => messages.pipe(map((text) => `${text} ${r}`)))).subscribe(log);
    leave.subscribe((r) => (messages.next('bye'), room.next(r)));
    thrice((i) => leave.next(i));
  },

  'read with take(1), modify, write'({ BehaviorSubject, map, shareReplay, take }, log) {
    const count = new BehaviorSubject(0);
    const tens = count.pipe(
      map((v) => v * 10),
      shareReplay(1),
    );
    tens.subscribe();
    const increment = () => count.pipe(take(1)).subscribe((v) => count.next(v + 1));
    const incrementByTens = () => tens.pipe(take(1)).subscribe((v) => count.next(v / 10 + 1));
    thrice(() => {
      count.pipe(take(1)).subscribe(() => {
        [increment, increment, incrementByTens, incrementByTens].forEach((step) => step());
        tens.pipe(take(1)).subscribe(log);
      });
      log(count.value);
    });
  },

  'patch twice from a subscriber'({ BehaviorSubject, take }, log) {
    const store = new BehaviorSubject({ step: 0 });
    const patch = (part) => store.pipe(take(1)).subscribe((v) => store.next({ ...v, ...part }));
    store.subscribe((v) => v.fresh && (patch({ fresh: false, a: 1 }), patch({ b: 2 })));
    thrice((step) => (store.next({ step, fresh: true }), log(store.value)));
  },

  'dispatch to a reducer during a replay'({ BehaviorSubject, Subject, take, withLatestFrom }, log) {
    const [count, actions] = [new BehaviorSubject(0), new Subject()];
    actions.pipe(withLatestFrom(count)).subscribe(([by, n]) => count.next(n + by));
    thrice((i) => {
      count.pipe(take(1)).subscribe(() => (actions.next(i), actions.next(i)));
      log(count.value);
    });
  },
};

test.each(Object.entries(idioms))('%s gives what it gives on RxJS', (_, idiom) => {
  const run = (rx) => {
    const seen = [];
    idiom(rx, (value) => seen.push(value));
    return seen;
  };
  expect(run(stock).length).toBeGreaterThanOrEqual(3);
  expect(run(lockstep)).toEqual(run(stock));
});

test('an effect that returns a subscription ends it before its next run', () => {
  const [n, events] = [state(0), new lockstep.Subject()];
  const watching = effect(() => n.value >= 0 && events.subscribe());
  n.value++;
  expect(events.observers).toHaveLength(1);
  watching.unsubscribe();
  expect(events.observed).toBe(false);
});

test('a merge of synchronous sources completes after they are torn down', () => {
  const run = ({ finalize, merge, of, share }) => {
    const seen = [];
    const shared = of(1).pipe(
      finalize(() => seen.push('torn down')),
      share(),
    );
    merge(shared, shared).subscribe({ complete: () => seen.push('complete') });
    return seen;
  };
  expect(run(lockstep)).toEqual(run(stock));
});
