import { retryWhen as stock } from 'rxjs';
import { againWhen } from './support/again-when';

/** @deprecated As in RxJS: use `retry({ delay })`. In a tie the source goes first. */
export const retryWhen: typeof stock = <T>(notifier: Parameters<typeof stock>[0]) =>
  againWhen('retryWhen', stock<T>, notifier);
