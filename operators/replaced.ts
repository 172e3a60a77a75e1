/** The operators of ours that both entries of the drop-in have. */
export { audit } from './audit';
export { uncheckedBuffer as buffer } from './buffer';
export { bufferToggle } from './buffer-toggle';
export { bufferWhen } from './buffer-when';
export {
  uncheckedCombineLatestAll as combineAll,
  uncheckedCombineLatestAll as combineLatestAll,
} from './combine-latest-all';
export { uncheckedCombineLatestWith as combineLatestWith } from './combine-latest-with';
export { concatWith } from './concat';
export { concatAll, concatMap, concatMapTo } from './concat-map';
export { uncheckedConnect as connect } from './connect';
export { refCount } from './connectable-observable';
export { debounce } from './debounce';
export { delayWhen } from './delay-when';
export { distinct } from './distinct';
export { exhaustAll as exhaust, exhaustAll, exhaustMap } from './exhaust-map';
export { expand } from './expand';
export { groupBy } from './group-by';
export { mergeMap as flatMap, mergeAll, mergeMap, mergeMapTo } from './merge-map';
export { mergeScan } from './merge-scan';
export { uncheckedMergeWith as mergeWith } from './merge-with';
export { multicast } from './multicast';
export { publish, publishBehavior, publishLast, publishReplay } from './publish';
export { uncheckedRaceWith as raceWith } from './race-with';
export { repeat } from './repeat';
export { repeatWhen } from './repeat-when';
export { retry } from './retry';
export { retryWhen } from './retry-when';
export { uncheckedSample as sample } from './sample';
export { sequenceEqual } from './sequence-equal';
export { uncheckedShare as share } from './share';
export { uncheckedShareReplay as shareReplay } from './share-replay';
export { uncheckedSkipUntil as skipUntil } from './skip-until';
export { switchAll } from './switch-all';
export { uncheckedSwitchMap as switchMap } from './switch-map';
export { switchMapTo } from './switch-map-to';
export { uncheckedSwitchScan as switchScan } from './switch-scan';
export { uncheckedTakeUntil as takeUntil } from './take-until';
export { tap } from './tap';
export { throttle } from './throttle';
export { uncheckedWindow as window } from './window';
export { windowCount } from './window-count';
export { windowTime } from './window-time';
export { windowToggle } from './window-toggle';
export { windowWhen } from './window-when';
export { uncheckedWithLatestFrom as withLatestFrom } from './with-latest-from';
export { zipAll, zipWith } from './zip';
