import { windowCount as stock } from 'rxjs';
import { windows } from './support/branches';

/**
 * RxJS's `windowCount`. Each window is one of our fan-outs.
 *
 * @example
 * clicks.pipe(windowCount(3), mergeMap(last()));
 */
export const windowCount: typeof stock = <T>(size: number, every?: number) =>
  windows<T>('windowCount', (source, add) => stock<T>(size, every)(add(source)));
