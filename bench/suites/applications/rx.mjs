import { times } from '../../harness/data.mjs';
import { adding } from '../streams/app.mjs';

/** The programs in RxJS's API: `rx` is either `rxjs` or `rx-lockstep/rxjs`. None has a glitch. */
export function rxBuilders(rx) {
  const { BehaviorSubject, ReplaySubject, Subject, combineLatest, distinctUntilChanged } = rx;
  const { filter, map, merge, scan, share, shareReplay, switchMap, take, takeUntil, tap } = rx;
  const { of, withLatestFrom } = rx;

  const shareLatest = () => shareReplay({ bufferSize: 1, refCount: true });
  const repeating = (count, step) => () => {
    for (let i = 0; i < count; i++) step(i);
  };

  return {
    components({ steps }, tally) {
      const theme = new BehaviorSubject(1);
      return repeating(steps, (i) => {
        const [input, clicks, destroyed] = [new BehaviorSubject(i), new Subject(), new Subject()];
        const view = combineLatest([input, theme]).pipe(
          map(([value, scale]) => value * scale),
          shareLatest(),
        );
        view.pipe(takeUntil(destroyed)).subscribe(adding(tally));
        const clicked = clicks.pipe(withLatestFrom(view, (_, shown) => shown));
        clicked.pipe(takeUntil(destroyed)).subscribe(adding(tally));
        input.next(i + 1);
        clicks.next();
        destroyed.next();
        destroyed.complete();
      });
    },

    selectors({ steps, width }, tally) {
      const store = new BehaviorSubject(times(width, () => 0));
      const select = (i) =>
        store.pipe(
          map((state) => state[i]),
          distinctUntilChanged(),
          shareLatest(),
        );
      const selectors = times(width, select);
      for (let i = 0; i < width; i += 2) {
        const pair = combineLatest([selectors[i], selectors[i + 1]]);
        pair.subscribe(([a, b]) => adding(tally)(Math.abs(a - b) <= 1 ? 1 : 0));
      }
      return repeating(steps, (i) => {
        const state = store.value.slice();
        state[i % width]++;
        store.next(state);
      });
    },

    actions({ steps, width }, tally) {
      const actions = new Subject();
      const state = actions.pipe(
        scan((_, { payload }) => payload, 0),
        shareLatest(),
      );
      state.subscribe(adding(tally));
      const effect = (type) =>
        actions.pipe(
          filter((action) => action.type === type),
          withLatestFrom(state),
          switchMap(([{ payload }, latest]) => of(payload + latest)),
        );
      merge(...times(width, effect)).subscribe(adding(tally));
      return repeating(steps, (i) => actions.next({ type: i % width, payload: i }));
    },

    services({ steps }, tally) {
      const [raw, parsed] = [new Subject(), new Subject()];
      const [current, busy] = [new BehaviorSubject(0), new BehaviorSubject(false)];
      raw.pipe(tap(() => busy.next(true))).subscribe((value) => parsed.next(value + 1));
      parsed.subscribe((value) => {
        current.next(value);
        busy.next(false);
      });
      current.subscribe(adding(tally));
      busy.pipe(distinctUntilChanged(), map(Number)).subscribe(adding(tally));
      return repeating(steps, (i) => raw.next(i));
    },

    requests({ steps }, tally) {
      return repeating(steps, (i) => {
        const response = new ReplaySubject(1);
        const body = response.pipe(map(({ data }) => data));
        body.pipe(take(1)).subscribe(adding(tally));
        response.next({ data: i });
        response.complete();
        body.subscribe(adding(tally));
      });
    },

    'split-and-merge'({ steps, width }, tally) {
      const messages = new Subject();
      const parsed = messages.pipe(
        map((id) => ({ kind: id % width, id })),
        share(),
      );
      const branch = (wanted) =>
        parsed.pipe(
          filter(({ kind }) => kind === wanted),
          map(({ id }) => id),
        );
      merge(...times(width, branch)).subscribe(adding(tally));
      return repeating(steps, (i) => messages.next(i));
    },
  };
}
