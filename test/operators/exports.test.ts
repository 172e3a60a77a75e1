// Every export of RxJS is either replaced, or has a reason why the laws hold without that.
import * as ours from 'rx-lockstep/rxjs';
import * as ourOperators from 'rx-lockstep/rxjs/operators';
import * as stock from 'rxjs';
import * as stockAjax from 'rxjs/ajax';
import * as stockFetch from 'rxjs/fetch';
import * as stockOperators from 'rxjs/operators';
import * as stockWebSocket from 'rxjs/webSocket';

const REPLACED = {
  'fan-outs': `Subject BehaviorSubject ReplaySubject AsyncSubject share shareReplay connect
    connectable ConnectableObservable refCount multicast publish publishBehavior publishLast
    publishReplay bindCallback bindNodeCallback fromEvent windowCount windowTime`,
  joins: `combineLatest combineLatestWith combineLatestAll combineAll withLatestFrom sample buffer
    takeUntil skipUntil switchMap switchMapTo switchAll switchScan merge mergeWith race raceWith
    mergeMap flatMap mergeMapTo mergeAll mergeScan expand concatMap concatMapTo concatAll exhaustMap
    exhaustAll exhaust audit debounce throttle delayWhen bufferWhen bufferToggle distinct
    sequenceEqual zip zipWith zipAll forkJoin`,
  'both at once': 'groupBy window windowWhen windowToggle repeatWhen retryWhen',
  'would overflow': 'concat concatWith onErrorResumeNext onErrorResumeNextWith repeat retry',
  'hears its echo': 'tap',
  'is faster': 'distinctUntilChanged filter map scan take',
};

const STOCK = {
  'one input and one output': `bufferCount count defaultIfEmpty dematerialize
    distinctUntilKeyChanged elementAt every finalize find findIndex first ignoreElements
    isEmpty last mapTo materialize max min pairwise pluck reduce single skip skipLast
    skipWhile takeLast takeWhile throwIfEmpty timeInterval timestamp toArray`,
  'one input at a time': 'catchError defer endWith iif startWith using',
  'two filters, each with its own subscription': 'partition',
  'time is the other input, and a new cause': `auditTime bufferTime debounceTime delay observeOn
    sampleTime subscribeOn throttleTime timeout timeoutWith`,
  'one run for each subscriber': `Observable EMPTY NEVER animationFrames empty from generate interval
    never of pairs range scheduled throwError timer ajax fromFetch`,
  'one run for each subscriber, for all that can be known of its handlers': 'fromEventPattern',
  'a stock fan-out, to be passed through hot': 'webSocket WebSocketSubject',
  'no stream': `ArgumentOutOfRangeError EmptyError NotFoundError ObjectUnsubscribedError SequenceError
    TimeoutError UnsubscriptionError AjaxError AjaxResponse AjaxTimeoutError Notification
    NotificationKind Scheduler Subscriber Subscription VirtualAction VirtualTimeScheduler
    animationFrame animationFrameScheduler asap asapScheduler async asyncScheduler queue
    queueScheduler config firstValueFrom lastValueFrom identity isObservable noop observable pipe`,
};

const namesIn = (table) => Object.values<string>(table).flatMap((names) => names.split(/\s+/));
const exportsOf = (entry) => Object.keys(entry).filter((name) => name !== 'default');

test('each export of RxJS is classified, once', () => {
  const entries = [stock, stockOperators, stockAjax, stockFetch, stockWebSocket];
  expect([...namesIn(REPLACED), ...namesIn(STOCK)].sort()).toEqual(
    [...new Set(entries.flatMap(exportsOf))].sort(),
  );
});

test.each([
  ['rxjs', ours, stock],
  ['rxjs/operators', ourOperators, stockOperators],
])('the drop-in for %s replaces just those that are listed', (_, dropIn, original) => {
  const names = exportsOf(original);
  expect(names.filter((name) => dropIn[name] !== original[name])).toEqual(
    names.filter((name) => namesIn(REPLACED).includes(name)),
  );
});

test('a name that is one function in both entries of RxJS is one in the drop-in', () => {
  const shared = (a, b) => exportsOf(stockOperators).filter((name) => a[name] === b[name]);
  expect(shared(ours, ourOperators)).toEqual(shared(stock, stockOperators));
});
