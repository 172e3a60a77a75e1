import { times } from '../../harness/data.mjs';
import { figureOf } from '../../harness/figures.mjs';
import { Tally } from '../../harness/tally.mjs';

const BATCHES = 5;

function heapUsed() {
  // One collection can leave what only weak references held.
  for (let i = 0; i < 3; i++) globalThis.gc();
  return process.memoryUsage().heapUsed;
}

/**
 * Bytes that one node keeps alive, with its closure and its edge. The builder returns `make(i)`,
 * and `use(nodes)`, which shows in the tally that the nodes work.
 */
export const nodeMeter = {
  unit: 'B',
  exact: true,

  measure(build, { params: { size }, expected }, { library }) {
    const tally = new Tally();
    const { make, use } = build(tally);
    const nodes = new Array(BATCHES * size).fill(null);
    const costs = times(BATCHES, (batch) => {
      const before = heapUsed();
      for (let i = batch * size; i < (batch + 1) * size; i++) nodes[i] = make(i);
      return (heapUsed() - before) / size;
    });
    // The median leaves out a batch during which code was compiled or thrown away.
    // A byte or so of noise remains, which must not break a tie: V8 allocates in whole words.
    const value = 4 * Math.round(figureOf(costs).value / 4);
    tally.reset();
    use(nodes);
    tally.check(expected(nodes.length), library);
    return { value };
  },
};

/** Bytes by which the heap grows over `total` operations, done in runs of `ops`. */
export const driftMeter = {
  unit: 'B',
  exact: true,

  measure(build, { params, ops, total, expected }, { library, quick }) {
    const wanted = expected(params);
    const tally = new Tally();
    const run = build(params, tally);
    const perform = (operations) => {
      for (let done = 0; done < operations; done += ops) {
        tally.reset();
        run();
        tally.check(wanted, library);
      }
    };
    run();
    perform(total / (quick ? 1000 : 20));
    const before = heapUsed();
    perform(quick ? total / 100 : total);
    const value = heapUsed() - before;
    // The graph is used once more, so that it and anything that it leaked were still alive above.
    perform(ops);
    return { value };
  },
};
