import { windowWhen as stock } from 'rxjs';
import { windows } from './support/branches';

/**
 * RxJS's `windowWhen`. In a tie, the source's value goes into the window that closes.
 *
 * @example
 * keys.pipe(windowWhen(() => pauses), mergeMap(count()));
 */
export const windowWhen: typeof stock = <T>(closingSelector: Parameters<typeof stock>[0]) =>
  windows<T>('windowWhen', (source, add) => stock<T>(() => add(closingSelector()))(add(source)));
