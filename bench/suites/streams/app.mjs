// The application's side of the stream workloads: the functions that every library is handed.

/** A subscriber that adds every value to the tally. */
export const adding = (tally) => (value) => {
  tally.sum += value;
  tally.count++;
};

/** A subscriber to a join. The writer adds `tally.last` after each write, past any glitch. */
export const keeping = (tally) => (value) => {
  tally.last = value;
  tally.count++;
};

export const isEven = (value) => value % 2 === 0;
export const double = (value) => value * 2;
export const increment = (value) => value + 1;
export const decrement = (value) => value - 1;
export const add = (a, b) => a + b;

/** A running total that starts again with each run, whose first value is 0. */
export const accumulate = (sum, value) => (value === 0 ? 0 : sum + value);

/** Joins n + 1 and n - 1 into n + 1. Both count, so that a glitch spreads downstream. */
export const meeting = (tally) => (above, below) => {
  if (above - below !== 2) tally.glitches++;
  return 2 * above - below - 2;
};

export const sumAll = (values) => values.reduce(add, 0);

/** Sums n, n + 1, n + 2 and so on. */
export const summingSteps = (tally) => (values) => {
  if (values.some((value, i) => value - i !== values[0])) tally.glitches++;
  return sumAll(values);
};

export function boxOf(path) {
  let { x: left, y: top, x: right, y: bottom } = path[0];
  for (const { x, y } of path) {
    left = Math.min(left, x);
    right = Math.max(right, x);
    top = Math.min(top, y);
    bottom = Math.max(bottom, y);
  }
  return { left, top, right, bottom };
}

export const sameBox = (a, b) =>
  a.left === b.left && a.top === b.top && a.right === b.right && a.bottom === b.bottom;

/** Draws a frame, which is a glitch if the path's newest point is outside the box. */
export const drawing = (tally) => (path, box) => {
  const { x, y } = path[path.length - 1];
  if (x < box.left || x > box.right || y < box.top || y > box.bottom) tally.glitches++;
  return path.length + (box.right - box.left) + (box.bottom - box.top);
};
