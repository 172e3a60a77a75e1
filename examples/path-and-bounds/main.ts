import * as lockstep from 'rx-lockstep/rxjs';
import * as stock from 'rxjs';
import { draw } from './draw';
import { strokes } from './strokes';

function printRow(label: string, ...cells: (string | number)[]): void {
  console.log(`  ${label.padEnd(10)}${cells.map((cell) => String(cell).padStart(11)).join('')}`);
}

console.log('The same strokes through the same pipeline: combineLatest([path, bounds]).');

for (const [title, library] of [
  ["Stock RxJS (from 'rxjs')", stock],
  ["rx-lockstep (from 'rx-lockstep/rxjs')", lockstep],
] as const) {
  console.log(`\n${title}`);
  printRow('stroke', 'points', 'frames', 'wrong box');
  const total = { points: 0, frames: 0, wrong: 0 };
  for (const { name, points } of strokes) {
    const { frames, wrong } = draw(library, points);
    printRow(name, points.length, frames, wrong);
    total.points += points.length;
    total.frames += frames;
    total.wrong += wrong;
  }
  printRow('total', total.points, total.frames, total.wrong);
}
