import { times } from '../../harness/data.mjs';
import * as app from './app.mjs';

/** The workloads in RxJS's API: `rx` is either `rxjs` or `rx-lockstep/rxjs`. */
export function rxBuilders(rx) {
  const { BehaviorSubject, Subject, combineLatest, distinctUntilChanged, filter, map } = rx;
  const { scan, share, shareReplay, switchMap, withLatestFrom } = rx;

  const shareLatest = () => shareReplay({ bufferSize: 1, refCount: true });

  const countUp = (source, writes) => () => {
    for (let i = 0; i < writes; i++) source.next(i);
  };

  const countUpSettled = (source, writes, tally) => () => {
    for (let i = 0; i < writes; i++) {
      source.next(i);
      tally.sum += tally.last;
    }
  };

  function sharedBy(sharing, { subscribers, writes }, tally) {
    const source = new Subject();
    const doubled = source.pipe(map(app.double), sharing);
    for (let i = 0; i < subscribers; i++) doubled.subscribe(app.adding(tally));
    return countUp(source, writes);
  }

  const diamondOn = (top, tally) =>
    combineLatest([top.pipe(map(app.increment)), top.pipe(map(app.decrement))], app.meeting(tally));

  return {
    'fan-out'({ subscribers, writes }, tally) {
      const source = new Subject();
      for (let i = 0; i < subscribers; i++) source.subscribe(app.adding(tally));
      return countUp(source, writes);
    },

    'filter-map-scan'({ writes }, tally) {
      const source = new Subject();
      const totals = source.pipe(filter(app.isEven), map(app.double), scan(app.accumulate, 0));
      totals.subscribe(app.adding(tally));
      return countUp(source, writes);
    },

    share: (params, tally) => sharedBy(share(), params, tally),

    'share-replay': (params, tally) => sharedBy(shareLatest(), params, tally),

    'subscriber-churn'({ standing, cycles }, tally) {
      const source = new Subject();
      const join = () => source.pipe(map(app.double)).subscribe(app.adding(tally));
      const subscriptions = times(standing, join);
      return () => {
        for (let i = 0; i < cycles; i++) {
          const slot = i % standing;
          subscriptions[slot].unsubscribe();
          subscriptions[slot] = join();
          if (slot === 0) source.next(i);
        }
      };
    },

    diamond({ writes }, tally) {
      const source = new BehaviorSubject(0);
      diamondOn(source, tally).subscribe(app.keeping(tally));
      return countUpSettled(source, writes, tally);
    },

    'wide-combine'({ width, writes }, tally) {
      const source = new BehaviorSubject(0);
      const inputs = times(width, (i) => source.pipe(map((value) => value + i)));
      const sums = combineLatest(inputs).pipe(map(app.summingSteps(tally)));
      sums.subscribe(app.keeping(tally));
      return countUpSettled(source, writes, tally);
    },

    'wide-combine-independent'({ width, writes }, tally) {
      const sources = times(width, () => new BehaviorSubject(0));
      const sums = combineLatest(sources).pipe(map(app.sumAll));
      sums.subscribe(app.adding(tally));
      return () => {
        for (let i = 0; i < writes; i++) sources[i % width].next(i);
      };
    },

    'with-latest-from'({ period, writes }, tally) {
      const events = new Subject();
      const setting = new BehaviorSubject(0);
      const sums = events.pipe(withLatestFrom(setting, app.add));
      sums.subscribe(app.adding(tally));
      return () => {
        for (let i = 0; i < writes; i++) {
          if (i % period === 0) setting.next(i);
          events.next(i);
        }
      };
    },

    'switch-map'({ channels, burst, switches }, tally) {
      const choice = new Subject();
      const sources = times(channels, () => new Subject());
      const chosen = choice.pipe(switchMap((index) => sources[index]));
      chosen.subscribe(app.adding(tally));
      return () => {
        for (let n = 0; n < switches; n++) {
          const index = n % channels;
          choice.next(index);
          sources[(index + channels - 1) % channels].next(n);
          for (let i = 0; i < burst; i++) sources[index].next(n + i);
        }
      };
    },

    'path-and-bounds'({ paths }, tally) {
      const path = new BehaviorSubject(paths[0]);
      const box = path.pipe(map(app.boxOf), distinctUntilChanged(app.sameBox));
      const frames = combineLatest([path, box], app.drawing(tally));
      frames.subscribe(app.keeping(tally));
      return () => {
        for (const points of paths) {
          path.next(points);
          tally.sum += tally.last;
        }
      };
    },

    ladder({ height, writes }, tally) {
      const source = new BehaviorSubject(0);
      let rung = source;
      for (let i = 0; i < height; i++) rung = diamondOn(rung, tally).pipe(shareLatest());
      rung.subscribe(app.keeping(tally));
      return countUpSettled(source, writes, tally);
    },
  };
}
