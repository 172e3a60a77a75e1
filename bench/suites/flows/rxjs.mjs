import { scan, Subject, switchMap, takeUntil } from 'rxjs';
import { playing } from './suite.mjs';

const advance = (position, step) => position + step;

export default {
  drag: playing(Subject, ({ down, move, up }) =>
    down.pipe(switchMap((start) => move.pipe(scan(advance, start), takeUntil(up)))),
  ),

  'cancellable-drag': playing(Subject, ({ down, move, up, escape }) =>
    down.pipe(
      switchMap((start) => move.pipe(scan(advance, start), takeUntil(up), takeUntil(escape))),
    ),
  ),
};
