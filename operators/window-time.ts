import { windowTime as stock } from 'rxjs';
import { windows } from './support/branches';

/**
 * RxJS's `windowTime`. Each window is one of our fan-outs.
 *
 * @example
 * clicks.pipe(windowTime(1000), mergeMap(count()));
 */
export const windowTime = ((...args: [span: number]) =>
  windows<unknown>('windowTime', (source, add) => stock(...args)(add(source)))) as typeof stock;
