/** Every name of `rxjs/operators`, with ours in place of its fan-outs and joins. */
export * from 'rxjs/operators';
export { combineLatestOperator as combineLatest } from './combine-latest-with';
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
} from './index';
export { mergeOperator as merge } from './merge-with';
export { raceOperator as race } from './race-with';
export { switchMapTo } from './switch-map-to';
export { tap } from './tap';
