import type { Update } from './types';

/**
 * The one check, for every side: is this exactly the box around the path that came with it? It
 * measures the points itself, and uses neither library.
 */
export function createReferee(): (update: Update) => boolean {
  let left: number, top: number, right: number, bottom: number;
  return ({ index, added, box }) => {
    if (index === 0) [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
    for (const { x, y } of added) {
      left = Math.min(left, x);
      top = Math.min(top, y);
      right = Math.max(right, x);
      bottom = Math.max(bottom, y);
    }
    if (box === undefined) return index + added.length === 0;
    const { x, y, width, height } = box;
    return x === left && y === top && width === right - left && height === bottom - top;
  };
}
