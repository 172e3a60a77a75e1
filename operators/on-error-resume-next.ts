import {
  onErrorResumeNext as stock,
  type Observable,
  type onErrorResumeNextWith as stockWith,
} from 'rxjs';
import { oneByOne } from './support/rounds';
import { listed } from './support/variadic';

/**
 * RxJS's `onErrorResumeNext`, for any number of inputs.
 *
 * @example
 * onErrorResumeNext(files.map(send));
 */
export const onErrorResumeNext = ((...args: unknown[]) =>
  oneByOne(listed(args), stock)) as typeof stock;

/**
 * RxJS's `onErrorResumeNextWith`: `onErrorResumeNext`, with the source as the first input.
 *
 * @example
 * primary.pipe(onErrorResumeNextWith(backup));
 */
export const onErrorResumeNextWith = ((...args: unknown[]) =>
  (source: Observable<unknown>) =>
    oneByOne([source, ...listed(args)], stock)) as typeof stockWith;
