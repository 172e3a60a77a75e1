import { bufferWhen as stock } from 'rxjs';
import { KeepingGate } from '../src/engine/streams/gates/dropping-gates';
import { inOrder } from './support/in-order';

/**
 * RxJS's `bufferWhen`. In a tie, the source's value goes into the buffer that closes.
 *
 * @example
 * keys.pipe(bufferWhen(() => pauses));
 */
export const bufferWhen: typeof stock = (closingSelector) =>
  inOrder('bufferWhen', (add) => stock(() => add(closingSelector())), KeepingGate);
