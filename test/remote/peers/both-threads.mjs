// The manual's Node worker. The program ends by itself.
import { parentPort, Worker } from 'node:worker_threads';
import { state } from 'rx-lockstep';
import { expose, mirror } from 'rx-lockstep/remote';

if (parentPort) expose(parentPort, { count: state(1) });
else {
  const worker = new Worker(new URL(import.meta.url));
  const { count } = await mirror(worker);
  console.log(count.value);
  await worker.terminate();
}
