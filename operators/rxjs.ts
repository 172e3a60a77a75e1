/** Every name of `rxjs`, with ours in place of its fan-outs and joins. */
import type * as stock from 'rxjs';
import * as ours from '../src/streams/drop-in';

export * from 'rxjs';
export {
  buffer,
  combineLatestAll,
  combineLatestAll as combineAll,
  combineLatestWith,
  connect,
  mergeWith,
  raceWith,
  sample,
  share,
  shareReplay,
  skipUntil,
  switchAll,
  switchMap,
  switchScan,
  takeUntil,
  window,
  withLatestFrom,
  combineLatest,
  connectable,
  merge,
  race,
} from './index';
export { switchMapTo } from './switch-map-to';
export { tap } from './tap';

// As types they stay RxJS's, so that a stock subject from a library still fits an annotation.
export const Subject: typeof ours.Subject = ours.Subject;
export type Subject<T> = stock.Subject<T>;
export const BehaviorSubject: typeof ours.BehaviorSubject = ours.BehaviorSubject;
export type BehaviorSubject<T> = stock.BehaviorSubject<T>;
export const ReplaySubject: typeof ours.ReplaySubject = ours.ReplaySubject;
export type ReplaySubject<T> = stock.ReplaySubject<T>;
export const AsyncSubject: typeof ours.AsyncSubject = ours.AsyncSubject;
export type AsyncSubject<T> = stock.AsyncSubject<T>;
