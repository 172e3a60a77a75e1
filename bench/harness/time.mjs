import { Tally } from './tally.mjs';

/** Nanoseconds per operation. Every run but the first, which primes the graph, is checked. */
export const timeMeter = {
  unit: 'ns',

  async measure(build, { params, ops, expected }, { library, ms }) {
    // Imported late: the runner loads this file before it has installed anything.
    const { measure } = await import('mitata');
    const wanted = expected(params);
    const tally = new Tally();
    const run = build(params, tally);
    const checkedRun = () => {
      tally.reset();
      run();
      tally.check(wanted, library);
    };
    run();

    // Before the warm-up, not after it as mitata would: collecting earlier workloads' graphs throws
    // away the optimised code that refers to them.
    globalThis.gc();
    const warmUntil = performance.now() + ms / 2;
    do checkedRun();
    while (performance.now() < warmUntil);

    // A run is already a batch of operations, so mitata's own batches are turned off.
    const options = { min_cpu_time: ms * 1e6, min_samples: 2, batch_threshold: -1, gc: false };
    const { avg } = await measure(checkedRun, options);
    // The mean, because a median would leave out what a library costs in garbage collection.
    return { value: avg / ops, glitches: tally.glitches / ops };
  },
};
