import * as stock from 'rxjs';
import type { Node, Program } from './program';

/** Runs a program, and lists in order every subscription, notification and teardown of each node. */
export function trace(library, { subjects: kinds, nodes, steps }: Program) {
  const log: string[] = [];
  const subjects = kinds.map(
    (kind) => new library[kind](...({ BehaviorSubject: [0], ReplaySubject: [2] }[kind] ?? [])),
  );
  const streams = [];
  const sum = (...values) => values.flat().reduce((total, value) => total * 3 + value, 1) % 10;

  function build({ kind, inputs, n, stock: thirdParty }: Node) {
    const rx = thirdParty ? stock : library;
    const [a, b] = inputs.map((id) => streams[id]);
    const summed = rx.map((values) => sum(values));
    const reset = () => subjects[n].pipe(rx.catchError(() => rx.EMPTY));
    const parity = (value) => value % 2;
    const framed = (window) => window.pipe(rx.startWith(8), rx.endWith(9));
    const once = () => b.pipe(rx.take(1));
    // A closing that replays would reopen without end.
    let closings = 0;
    const fewTimes = () => (closings++ < 5 ? b : rx.NEVER);
    return {
      subject: () => subjects[n],
      of: () => rx.of(1, 2, 3),
      empty: () => rx.EMPTY,
      fail: () => rx.throwError(() => 'failed'),
      burst: () =>
        new rx.Observable((subscriber) => {
          for (let i = 0; i < 3 && !subscriber.closed; i++) subscriber.next(i);
          return () => log.push('burst ends');
        }),
      map: () => a.pipe(summed),
      throwing: () =>
        a.pipe(
          rx.tap((value) => {
            if (value % 3 === 2) throw 'thrown';
          }),
        ),
      filter: () => a.pipe(rx.filter((value) => value % 2)),
      take: () => a.pipe(rx.take(n + 1)),
      retry: () => a.pipe(rx.retry(2)),
      repeat: () => a.pipe(rx.repeat(2)),
      catchError: () => a.pipe(rx.catchError(() => [7])),
      startWith: () => a.pipe(rx.startWith(n)),
      twice: () => a.pipe(rx.concatMap((value) => [value, value + 1])),
      share: () => a.pipe(rx.share()),
      shareReplay: () => a.pipe(rx.shareReplay(n + 1)),
      refCounted: () => a.pipe(rx.shareReplay({ bufferSize: 1, refCount: true })),
      shareUntilReset: () =>
        a.pipe(
          rx.share({ resetOnError: reset, resetOnComplete: reset, resetOnRefCountZero: reset }),
        ),
      shareForever: () =>
        a.pipe(
          rx.share({
            connector: () => new rx.BehaviorSubject(9),
            ...{ resetOnError: n === 1, resetOnComplete: n === 2, resetOnRefCountZero: false },
          }),
        ),
      connect: () => a.pipe(rx.connect((shared) => shared.pipe(summed))),
      combineLatest: () => rx.combineLatest([a, b], sum),
      combineLatestWith: () => a.pipe(rx.combineLatestWith(b), summed),
      combineLatestAll: () => rx.of(a, b).pipe(rx.combineLatestAll(sum)),
      withLatestFrom: () => a.pipe(rx.withLatestFrom(b, sum)),
      merge: () => rx.merge(a, b),
      mergeOneByOne: () => rx.merge(a, b, 1),
      race: () => rx.race(a, b),
      switchMap: () => a.pipe(rx.switchMap(() => b, sum)),
      switchAll: () =>
        a.pipe(
          rx.map(() => b),
          rx.switchAll(),
        ),
      switchScan: () => a.pipe(rx.switchScan((total) => b.pipe(rx.map((v) => sum(total, v))), 0)),
      takeUntil: () => a.pipe(rx.takeUntil(b)),
      skipUntil: () => a.pipe(rx.skipUntil(b)),
      sample: () => a.pipe(rx.sample(b)),
      buffer: () => a.pipe(rx.buffer(b), summed),
      window: () => a.pipe(rx.window(b), rx.mergeMap(rx.toArray()), summed),
      concat: () => rx.concat(a, b),
      mergeMap: () =>
        a.pipe(
          rx.take(2),
          rx.mergeMap(() => b),
        ),
      zip: () => rx.zip(a, b).pipe(summed),
      groupBy: () => a.pipe(rx.groupBy(parity), rx.mergeMap(framed)),
      groupByDuration: () =>
        a.pipe(rx.groupBy(parity, { duration: rx.skip(1) }), rx.mergeMap(framed)),
      groupUntil: () => a.pipe(rx.groupBy(parity, { duration: once }), rx.mergeMap(framed)),
      windowCount: () => a.pipe(rx.windowCount(2, n), rx.mergeMap(framed)),
      windowsInTurn: () => a.pipe(rx.windowCount(2, n), rx.concatMap(framed)),
      latestWindow: () => a.pipe(rx.windowCount(2, n), rx.switchMap(framed)),
      expand: () => a.pipe(rx.expand((value) => (value > 7 ? [value - 2, 0] : []), n)),
      publish: () => a.pipe(rx.publish(), rx.refCount()),
      publishReplay: () => a.pipe(rx.publishReplay(n + 1), rx.refCount()),
      publishBehavior: () => rx.publishBehavior(9)(a).refCount(),
      publishLast: () => a.pipe(rx.publishLast(), rx.refCount()),
      multicast: () =>
        a.pipe(
          rx.multicast(() => new rx.Subject()),
          rx.refCount(),
        ),
      retryWhen: () => a.pipe(rx.retryWhen(rx.take(n + 1))),
      repeatWhen: () => a.pipe(rx.repeatWhen(rx.take(n + 1))),
      manyRetries: () => a.pipe(rx.retry({ delay: (_, count) => (count < 3 ? [0] : []) })),
      manyRepeats: () => a.pipe(rx.repeat({ delay: (count) => (count < 3 ? [0] : []) })),
      concatMap: () => a.pipe(rx.concatMap(once, sum)),
      exhaustMap: () => a.pipe(rx.exhaustMap(once, sum)),
      mergeScan: () =>
        a.pipe(rx.mergeScan((total) => once().pipe(rx.map((v) => sum(total, v))), 0, 1)),
      audit: () => a.pipe(rx.audit(() => b)),
      debounce: () => a.pipe(rx.debounce(() => b)),
      // RxJS keeps a duration that has answered at once. Beside a trailing value's, that is a tie.
      throttle: () =>
        a.pipe(rx.throttle(n < 2 ? once : () => b, { leading: n !== 0, trailing: n < 2 })),
      delayWhen: () =>
        a.pipe(
          rx.take(1),
          rx.delayWhen(() => b),
        ),
      bufferWhen: () => a.pipe(rx.bufferWhen(fewTimes), summed),
      bufferToggle: () =>
        a.pipe(
          rx.bufferToggle([0], () => b),
          summed,
        ),
      windowWhen: () => a.pipe(rx.windowWhen(fewTimes), rx.mergeMap(framed)),
      windowToggle: () =>
        a.pipe(
          rx.windowToggle(b, () => rx.NEVER),
          rx.mergeMap(framed),
        ),
      distinct: () => a.pipe(rx.distinct(parity, b)),
      sequenceEqual: () => a.pipe(rx.sequenceEqual(b), summed),
      forkJoin: () => rx.forkJoin([a, b], sum),
    }[kind]();
  }

  const spy = (name: string) =>
    stock.tap({
      subscribe: () => log.push(`${name} starts`),
      next: (value) => log.push(`${name}: ${value}`),
      error: (error) => log.push(`${name} fails: ${error}`),
      complete: () => log.push(`${name} completes`),
      finalize: () => log.push(`${name} ends`),
    });
  nodes.forEach((node, id) => streams.push(build(node).pipe(spy(`n${id}`))));

  const subscriptions = [];
  steps.forEach((step, i) => {
    log.push(`step ${i}`);
    if (step.type === 'leave') {
      subscriptions[step.subscriber % subscriptions.length].unsubscribe();
    } else if (step.type === 'subscribe') {
      const name = `s${subscriptions.length}`;
      const next = (value) => {
        if (step.writesTo === null) return;
        subjects[step.writesTo].next(value);
        log.push(`${name} has written`);
      };
      subscriptions.push(streams[step.node].pipe(spy(name)).subscribe({ next, error() {} }));
    } else {
      subjects[step.subject][step.type](i);
    }
    log.push(`observed: ${subjects.map((subject) => +subject.observed).join('')}`);
  });
  return log;
}
