import { strokes } from '../../examples/path-and-bounds/strokes';
import { run } from '../support/run';

test('npm start shows a wrong frame on RxJS each time the box grows, and none on rx-lockstep', () => {
  const points = strokes.flatMap((stroke) => stroke.points).length;
  const growths = strokes.flatMap((stroke) =>
    stroke.points.filter((point, index) => {
      const earlier = stroke.points.slice(0, index);
      const beyond = (axis) =>
        earlier.every((other) => other[axis] < point[axis]) ||
        earlier.every((other) => other[axis] > point[axis]);
      return index > 0 && (beyond('x') || beyond('y'));
    }),
  ).length;

  const totals = [...run('npm', ['start']).matchAll(/total +(\d+) +(\d+) +(\d+)/g)];

  expect(growths).toBeGreaterThan(0);
  expect(totals.map((row) => row.slice(1).map(Number))).toEqual([
    [points, points + growths, growths],
    [points, points, 0],
  ]);
});
