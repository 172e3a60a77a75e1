import { debounce as stock } from 'rxjs';
import { KeepingGate } from '../src/engine/streams/gates/dropping-gates';
import { inOrder } from './support/in-order';

/**
 * RxJS's `debounce`. In a tie the source goes first, and its value starts a new wait.
 *
 * @example
 * edits.pipe(debounce(() => idle));
 */
export const debounce: typeof stock = (durationSelector) =>
  inOrder('debounce', (add) => stock((value) => add(durationSelector(value))), KeepingGate);
