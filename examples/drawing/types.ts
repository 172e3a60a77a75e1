import type { Box, Point } from 'rx-lockstep/operators';
import type { Observable } from 'rxjs';

/** A sheet's size in its own units, however large it is shown. */
export const WIDTH = 800;
export const HEIGHT = 560;

export type Ending = 'release' | 'cancel';

/** From the input to a model: a pointer has gone down. */
export interface Press {
  start: Point;
  /** The points of each move. A fast pointer reports several at once. */
  moves: Observable<Point[]>;
  end: Observable<Ending>;
}

/** From a model to a sheet, which draws it as one frame: the path is its first `index` points, then `added`, inside `box`. */
export interface Update {
  index: number;
  added: readonly Point[];
  box: Box | undefined;
}

/** From the page to the worker: these points join the path, which is first emptied if it `clears`. */
export interface Edit {
  clears: boolean;
  added: Point[];
}
