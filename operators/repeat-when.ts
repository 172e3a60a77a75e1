import { repeatWhen as stock } from 'rxjs';
import { againWhen } from './support/again-when';

/** @deprecated As in RxJS: use `repeat({ delay })`. In a tie the source goes first. */
export const repeatWhen: typeof stock = <T>(notifier: Parameters<typeof stock>[0]) =>
  againWhen('repeatWhen', stock<T>, notifier);
