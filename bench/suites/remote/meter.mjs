import { once } from 'node:events';
import { setImmediate } from 'node:timers/promises';
import { MessageChannel, Worker } from 'node:worker_threads';
import { Tally } from '../../harness/tally.mjs';

/**
 * Nanoseconds per turn, from the first write until another thread's readers have all had the last.
 * A builder has `serve(ports)`, which returns `write(n)`, and `read(port, see)`, which runs there.
 */
export const threadMeter = {
  unit: 'ns',

  async measure({ serve }, { builder, params, ops, expected }, { library, ms }) {
    const channels = Array.from({ length: params.readers }, () => new MessageChannel());
    const ports = channels.map(({ port2 }) => port2);
    const worker = new Worker(new URL('readers.mjs', import.meta.url), {
      workerData: { library, builder, ports, turns: params.turns },
      transferList: ports,
      execArgv: [],
    });
    try {
      const write = serve(channels.map(({ port1 }) => port1));
      await once(worker, 'message');
      const wanted = expected();

      async function meanOver(duration) {
        const start = performance.now();
        let runs = 0;
        do {
          for (let n = 1; n <= params.turns; n++) write(n);
          const [seen] = await once(worker, 'message');
          Object.assign(new Tally(), seen).check(wanted, library);
          runs++;
          // Node can hand over one report after another, and never get to the acknowledgements.
          await setImmediate();
        } while (performance.now() - start < duration);
        return (performance.now() - start) / runs;
      }

      // As long as the measurement twice over, because the readers' thread starts cold each time.
      await meanOver(2 * ms);
      return { value: ((await meanOver(ms)) * 1e6) / ops, glitches: 0 };
    } finally {
      await worker.terminate();
    }
  },
};
