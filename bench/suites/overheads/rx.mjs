import { adding, add, double, isEven } from '../streams/app.mjs';

/** The workloads in RxJS's API: `rx` is either `rxjs` or `rx-lockstep/rxjs`. */
export function rxBuilders(rx) {
  const { BehaviorSubject, Subject, combineLatest, filter, map, merge, share, skip } = rx;
  const { groupBy, mergeAll, mergeMap, of, switchMap, takeUntil, withLatestFrom } = rx;

  /** A builder that writes 0, 1, 2 and so on to a subject, and adds up what `pipeline` makes of it. */
  const writing =
    (pipeline) =>
    ({ writes }, tally) => {
      const source = new Subject();
      pipeline(source).subscribe(adding(tally));
      return () => {
        for (let i = 0; i < writes; i++) source.next(i);
      };
    };

  return {
    'take-until': writing((source) => source.pipe(map(double), takeUntil(new Subject()))),

    'merge-diamond': writing((source) =>
      merge(source.pipe(filter(isEven)), source.pipe(filter((n) => !isEven(n)))),
    ),

    'shared-tie': writing((source) => {
      const doubled = source.pipe(map(double), share());
      return source.pipe(withLatestFrom(doubled, add));
    }),

    'hand-made-write': writing((source) => {
      const copy = new Subject();
      source.subscribe(copy);
      return copy;
    }),

    'switch-to-replay': writing((source) => {
      const setting = new BehaviorSubject(1);
      return source.pipe(switchMap(() => setting));
    }),

    'flatten-one': writing((source) => source.pipe(mergeMap((n) => of(n)))),

    groups: writing((source) => source.pipe(groupBy(isEven), mergeAll())),

    'loading-flag': writing((source) => {
      const [isLoading, result] = [new BehaviorSubject(false), new BehaviorSubject(0)];
      source.subscribe((n) => {
        isLoading.next(true);
        result.next(n);
        isLoading.next(false);
      });
      return combineLatest([isLoading, result]).pipe(
        skip(1),
        filter(([isBusy]) => !isBusy),
        map(([, n]) => n),
      );
    }),

    'join-churn'({ writes }, tally) {
      const joined = combineLatest([new BehaviorSubject(1), new BehaviorSubject(2)], add);
      return () => {
        for (let i = 0; i < writes; i++) joined.subscribe(adding(tally)).unsubscribe();
      };
    },

    'short-lived-subject'({ writes }, tally) {
      return () => {
        for (let i = 0; i < writes; i++) {
          const subject = new BehaviorSubject(i);
          subject.subscribe(adding(tally));
          subject.complete();
        }
      };
    },
  };
}
