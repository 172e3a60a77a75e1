import { exhaustMap as stock, identity, type exhaustAll as stockAll } from 'rxjs';
import { ExhaustingGate } from '../src/engine/streams/gates/dropping-gates';
import { inOrder } from './support/in-order';
import type { Project } from './support/merging';

/**
 * RxJS's `exhaustMap`. In a tie the outer goes first, so a value that ends the inner starts none.
 *
 * @example
 * clicks.pipe(exhaustMap(() => save()));
 */
export const exhaustMap = ((project: Project, select?: undefined) =>
  inOrder(
    'exhaustMap',
    (add) => stock((value, index) => add(project(value, index)), select),
    ExhaustingGate,
  )) as typeof stock;

/**
 * RxJS's `exhaustAll`. In a tie the outer goes first.
 *
 * @example
 * requests.pipe(exhaustAll());
 */
export const exhaustAll = (() => exhaustMap(identity as Project)) as typeof stockAll;
