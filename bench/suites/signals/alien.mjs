import { computed, effect, endBatch, signal, startBatch } from 'alien-signals';
import { times } from '../../harness/data.mjs';

/** An effect that adds what it reads to the tally. */
const watch = (node, tally) =>
  effect(() => {
    tally.sum += node();
    tally.count++;
  });

const countUp = (source, writes) => () => {
  for (let i = 0; i < writes; i++) source(i);
};

export default {
  'one-effect'({ writes }, tally) {
    const source = signal(0);
    watch(source, tally);
    return countUp(source, writes);
  },

  'deep-chain'({ depth, writes }, tally) {
    const source = signal(0);
    let node = source;
    for (let i = 0; i < depth; i++) {
      const above = node;
      node = computed(() => above() + 1);
    }
    watch(node, tally);
    return countUp(source, writes);
  },

  'wide-fan-out'({ width, writes }, tally) {
    const source = signal(0);
    for (let i = 0; i < width; i++) {
      const node = computed(() => source() + i);
      watch(node, tally);
    }
    return countUp(source, writes);
  },

  diamonds({ height, width, writes }, tally) {
    const source = signal(0);
    let node = source;
    for (let level = 0; level < height; level++) {
      const above = node;
      const sides = times(width, (i) => computed(() => above() + i));
      node = computed(() => sides.reduce((sum, side) => sum + side(), 0) % 10007);
    }
    watch(node, tally);
    return countUp(source, writes);
  },

  'layered-grid'({ width, layers, batches }, tally) {
    const sources = times(width, () => signal(0));
    let row = sources;
    for (let layer = 0; layer < layers; layer++) {
      row = row.map((a, i, above) => {
        const b = above[(i + 1) % width];
        const c = above[(i + 2) % width];
        return computed(() => (a() + b() + c()) % 10007);
      });
    }
    for (const node of row) watch(node, tally);
    return () => {
      for (const writes of batches) {
        startBatch();
        for (const { index, value } of writes) sources[index](value);
        endBatch();
      }
    };
  },

  'switching-dependencies'({ states, width, script }, tally) {
    const sources = times(states, () => signal(0));
    for (let i = 0; i < width; i++) {
      const node = computed(() => {
        const first = sources[i % states]() + i;
        let sum = 0;
        for (let k = 0; k < 3; k++) sum += sources[(first + k) % states]();
        return sum;
      });
      watch(node, tally);
    }
    return () => {
      for (const { index, value } of script) sources[index](value);
    };
  },

  'unchanged-value'({ width, depth, period, writes }, tally) {
    const source = signal(0);
    const page = computed(() => Math.floor(source() / period));
    for (let i = 0; i < width; i++) {
      let node = page;
      for (let level = 0; level < depth; level++) {
        const above = node;
        node = computed(() => above() + i);
      }
      watch(node, tally);
    }
    return countUp(source, writes);
  },

  'unwatched-reads'({ groups, size, reads, script }, tally) {
    const sumOf = (nodes) => computed(() => nodes.reduce((sum, node) => sum + node(), 0));
    const sources = times(groups * size, () => signal(0));
    const whole = sumOf(times(groups, (i) => sumOf(sources.slice(i * size, (i + 1) * size))));
    return () => {
      for (const { index, value } of script) {
        sources[index](value);
        for (let i = 0; i < reads; i++) {
          tally.sum += whole();
          tally.count++;
        }
      }
    };
  },

  'create-and-dispose'({ size }, tally) {
    const shared = signal(1);
    return () => {
      const effects = [];
      for (let i = 0; i < size; i++) {
        const own = signal(i);
        const node = computed(() => own() + shared());
        effects.push(watch(node, tally));
      }
      for (const dispose of effects) dispose();
      // An effect that outlived its disposal would now spoil the tally.
      shared(2);
      shared(1);
    };
  },
};
