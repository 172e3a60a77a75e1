import { model, undoable, type Signal } from 'rx-lockstep';
import type { Side, Take } from './side';
import type { Ending } from './types';

export interface History {
  canUndo: Signal<boolean>;
  canRedo: Signal<boolean>;
  /** A stroke begins. Call it before the sides hear of that. */
  begin(): void;
  /** The stroke in hand has ended. Unless it was cancelled, it is a step. */
  finish(ending: Ending): void;
  clear(): void;
  undo(): boolean;
  redo(): boolean;
  count(): number;
}

/** Keeps the finished strokes in a model, and the sheets in step with it. */
export function historyOf(sides: Side[]): History {
  // A stroke is one take for each side. It is frozen, so the model does not look inside.
  const strokes = model<(readonly Take[])[]>([]);
  const { canUndo, canRedo, undo, redo } = undoable(strokes, { limit: 100 });
  let inHand: readonly Take[] = [];

  function repaint(): true {
    sides.forEach((side, i) => side.replay(strokes.map((takes) => takes[i])));
    return true;
  }

  return {
    canUndo,
    canRedo,
    begin() {
      inHand = Object.freeze(sides.map((side) => side.expect()));
    },
    finish(ending) {
      if (ending === 'release') strokes.push(inHand);
    },
    clear() {
      strokes.length = 0;
      repaint();
    },
    undo: () => undo() && repaint(),
    redo: () => redo() && repaint(),
    count: () => strokes.length,
  };
}
