// The thread that holds all readers. It reports its tally each time they have had a whole run.
import { parentPort, workerData } from 'node:worker_threads';
import { Tally } from '../../harness/tally.mjs';

const { library, builder, ports, turns } = workerData;
const { default: builders } = await import(`./${library}.mjs`);
const tally = new Tally();

function see(point, box) {
  if (point.x !== box.width) tally.glitches++;
  // What stands before the first turn.
  if (point.x === 0) return;
  tally.sum += point.x + box.width;
  if (++tally.count < turns * ports.length) return;
  parentPort.postMessage(tally);
  tally.reset();
}

await Promise.all(ports.map((port) => builders[builder].read(port, see)));
parentPort.postMessage('ready');
