/** Every name of `rxjs`, with ours in place of its fan-outs and joins. */
export * from 'rxjs';
export { AsyncSubject, BehaviorSubject, ReplaySubject, Subject } from '../src/index';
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
