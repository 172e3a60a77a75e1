import { audit as stock } from 'rxjs';
import { KeepingGate } from '../src/engine/streams/gates/dropping-gates';
import { inOrder } from './support/in-order';

/**
 * RxJS's `audit`. In a tie the source goes first, so its new value is the one emitted.
 *
 * @example
 * moves.pipe(audit(() => frames));
 */
export const audit: typeof stock = (durationSelector) =>
  inOrder('audit', (add) => stock((value) => add(durationSelector(value))), KeepingGate);
