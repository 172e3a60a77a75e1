/** Every name of `rxjs`, with ours in place of its fan-outs and joins. */
import type * as stock from 'rxjs';
import * as ours from '../src/streams/drop-in';

export * from 'rxjs';
export {
  audit,
  buffer,
  bufferToggle,
  bufferWhen,
  combineAll,
  combineLatestAll,
  combineLatestWith,
  concatAll,
  concatMap,
  concatMapTo,
  concatWith,
  connect,
  debounce,
  delayWhen,
  distinct,
  distinctUntilChanged,
  exhaust,
  exhaustAll,
  exhaustMap,
  expand,
  filter,
  flatMap,
  groupBy,
  map,
  mergeAll,
  mergeMap,
  mergeMapTo,
  mergeScan,
  mergeWith,
  multicast,
  publish,
  publishBehavior,
  publishLast,
  publishReplay,
  raceWith,
  refCount,
  repeat,
  repeatWhen,
  retry,
  retryWhen,
  sample,
  scan,
  sequenceEqual,
  share,
  shareReplay,
  skipUntil,
  switchAll,
  switchMap,
  switchMapTo,
  switchScan,
  take,
  takeUntil,
  tap,
  throttle,
  window,
  windowCount,
  windowTime,
  windowToggle,
  windowWhen,
  withLatestFrom,
  zipAll,
  zipWith,
} from './replaced';
export { bindCallback, bindNodeCallback } from './bind-callback';
export { uncheckedCombineLatest as combineLatest } from './combine-latest';
export { concat } from './concat';
export { uncheckedConnectable as connectable } from './connectable';
export { ConnectableObservable } from './connectable-observable';
export { forkJoin } from './fork-join';
export { fromEvent } from './from-event';
export { uncheckedMerge as merge } from './merge';
export { onErrorResumeNext, onErrorResumeNextWith } from './on-error-resume-next';
export { uncheckedRace as race } from './race';
export { zip } from './zip';

// As types they stay RxJS's, so that a stock subject from a library still fits an annotation.
export const Subject: typeof ours.Subject = ours.Subject;
export type Subject<T> = stock.Subject<T>;
export const BehaviorSubject: typeof ours.BehaviorSubject = ours.BehaviorSubject;
export type BehaviorSubject<T> = stock.BehaviorSubject<T>;
export const ReplaySubject: typeof ours.ReplaySubject = ours.ReplaySubject;
export type ReplaySubject<T> = stock.ReplaySubject<T>;
export const AsyncSubject: typeof ours.AsyncSubject = ours.AsyncSubject;
export type AsyncSubject<T> = stock.AsyncSubject<T>;
