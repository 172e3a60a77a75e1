// Takes points as a stream, and serves the path that they make with its box.
import { parentPort, workerData } from 'node:worker_threads';
import { StateList } from 'rx-lockstep';
import { bounds } from 'rx-lockstep/operators';
import { expose, mirror } from 'rx-lockstep/remote';

const port = workerData?.port ?? parentPort;
const path = new StateList<any>([{ x: 0, y: 0 }]);

void mirror<any>(port).then(({ points }: any) => {
  points.subscribe((point) => path.push(point));
  expose(port, { path, box: path.pipe(bounds()) });
});
