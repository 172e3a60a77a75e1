import { autorun, computed, configure, observable, runInAction } from 'mobx';
import { times } from '../../harness/data.mjs';

configure({ enforceActions: 'never' });

/** An effect that adds what it reads to the tally. */
const watch = (node, tally) =>
  autorun(() => {
    tally.sum += node.get();
    tally.count++;
  });

const countUp = (source, writes) => () => {
  for (let i = 0; i < writes; i++) source.set(i);
};

export default {
  'one-effect'({ writes }, tally) {
    const source = observable.box(0);
    watch(source, tally);
    return countUp(source, writes);
  },

  'deep-chain'({ depth, writes }, tally) {
    const source = observable.box(0);
    let node = source;
    for (let i = 0; i < depth; i++) {
      const above = node;
      node = computed(() => above.get() + 1);
    }
    watch(node, tally);
    return countUp(source, writes);
  },

  'wide-fan-out'({ width, writes }, tally) {
    const source = observable.box(0);
    for (let i = 0; i < width; i++) {
      const node = computed(() => source.get() + i);
      watch(node, tally);
    }
    return countUp(source, writes);
  },

  diamonds({ height, width, writes }, tally) {
    const source = observable.box(0);
    let node = source;
    for (let level = 0; level < height; level++) {
      const above = node;
      const sides = times(width, (i) => computed(() => above.get() + i));
      node = computed(() => sides.reduce((sum, side) => sum + side.get(), 0) % 10007);
    }
    watch(node, tally);
    return countUp(source, writes);
  },

  'layered-grid'({ width, layers, batches }, tally) {
    const sources = times(width, () => observable.box(0));
    let row = sources;
    for (let layer = 0; layer < layers; layer++) {
      row = row.map((a, i, above) => {
        const b = above[(i + 1) % width];
        const c = above[(i + 2) % width];
        return computed(() => (a.get() + b.get() + c.get()) % 10007);
      });
    }
    for (const node of row) watch(node, tally);
    return () => {
      for (const writes of batches) {
        runInAction(() => {
          for (const { index, value } of writes) sources[index].set(value);
        });
      }
    };
  },

  'switching-dependencies'({ states, width, script }, tally) {
    const sources = times(states, () => observable.box(0));
    for (let i = 0; i < width; i++) {
      const node = computed(() => {
        const first = sources[i % states].get() + i;
        let sum = 0;
        for (let k = 0; k < 3; k++) sum += sources[(first + k) % states].get();
        return sum;
      });
      watch(node, tally);
    }
    return () => {
      for (const { index, value } of script) sources[index].set(value);
    };
  },

  'unchanged-value'({ width, depth, period, writes }, tally) {
    const source = observable.box(0);
    const page = computed(() => Math.floor(source.get() / period));
    for (let i = 0; i < width; i++) {
      let node = page;
      for (let level = 0; level < depth; level++) {
        const above = node;
        node = computed(() => above.get() + i);
      }
      watch(node, tally);
    }
    return countUp(source, writes);
  },

  'unwatched-reads'({ groups, size, reads, script }, tally) {
    const sumOf = (nodes) => computed(() => nodes.reduce((sum, node) => sum + node.get(), 0));
    const sources = times(groups * size, () => observable.box(0));
    const whole = sumOf(times(groups, (i) => sumOf(sources.slice(i * size, (i + 1) * size))));
    return () => {
      for (const { index, value } of script) {
        sources[index].set(value);
        for (let i = 0; i < reads; i++) {
          tally.sum += whole.get();
          tally.count++;
        }
      }
    };
  },

  'create-and-dispose'({ size }, tally) {
    const shared = observable.box(1);
    return () => {
      const effects = [];
      for (let i = 0; i < size; i++) {
        const own = observable.box(i);
        const node = computed(() => own.get() + shared.get());
        effects.push(watch(node, tally));
      }
      for (const dispose of effects) dispose();
      // An effect that outlived its disposal would now spoil the tally.
      shared.set(2);
      shared.set(1);
    };
  },
};
