import { throttle as stock } from 'rxjs';
import { ThrottlingGate } from '../src/engine/streams/gates/dropping-gates';
import { inOrder } from './support/in-order';

/**
 * RxJS's `throttle`. In a tie the source goes first, so its value falls in the period that ends.
 *
 * @example
 * clicks.pipe(throttle(() => saved, { trailing: true }));
 */
export const throttle: typeof stock = (durationSelector, config) =>
  inOrder(
    'throttle',
    (add) => stock((value) => add(durationSelector(value)), config),
    ThrottlingGate,
  );
