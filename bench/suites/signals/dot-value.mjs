import { times } from '../../harness/data.mjs';

/** The workloads for a library that reads and writes `.value`: rx-lockstep and Preact share them. */
export function dotValueBuilders({ state, derived, effect, batch, disposeAll }) {
  /** An effect that adds what it reads to the tally. */
  const watch = (node, tally) =>
    effect(() => {
      tally.sum += node.value;
      tally.count++;
    });

  const countUp = (source, writes) => () => {
    for (let i = 0; i < writes; i++) source.value = i;
  };

  return {
    'one-effect'({ writes }, tally) {
      const source = state(0);
      watch(source, tally);
      return countUp(source, writes);
    },

    'deep-chain'({ depth, writes }, tally) {
      const source = state(0);
      let node = source;
      for (let i = 0; i < depth; i++) {
        const above = node;
        node = derived(() => above.value + 1);
      }
      watch(node, tally);
      return countUp(source, writes);
    },

    'wide-fan-out'({ width, writes }, tally) {
      const source = state(0);
      for (let i = 0; i < width; i++) {
        const node = derived(() => source.value + i);
        watch(node, tally);
      }
      return countUp(source, writes);
    },

    diamonds({ height, width, writes }, tally) {
      const source = state(0);
      let node = source;
      for (let level = 0; level < height; level++) {
        const above = node;
        const sides = times(width, (i) => derived(() => above.value + i));
        node = derived(() => sides.reduce((sum, side) => sum + side.value, 0) % 10007);
      }
      watch(node, tally);
      return countUp(source, writes);
    },

    'layered-grid'({ width, layers, batches }, tally) {
      const sources = times(width, () => state(0));
      let row = sources;
      for (let layer = 0; layer < layers; layer++) {
        row = row.map((a, i, above) => {
          const b = above[(i + 1) % width];
          const c = above[(i + 2) % width];
          return derived(() => (a.value + b.value + c.value) % 10007);
        });
      }
      for (const node of row) watch(node, tally);
      return () => {
        for (const writes of batches) {
          batch(() => {
            for (const { index, value } of writes) sources[index].value = value;
          });
        }
      };
    },

    'switching-dependencies'({ states, width, script }, tally) {
      const sources = times(states, () => state(0));
      for (let i = 0; i < width; i++) {
        const node = derived(() => {
          const first = sources[i % states].value + i;
          let sum = 0;
          for (let k = 0; k < 3; k++) sum += sources[(first + k) % states].value;
          return sum;
        });
        watch(node, tally);
      }
      return () => {
        for (const { index, value } of script) sources[index].value = value;
      };
    },

    'unchanged-value'({ width, depth, period, writes }, tally) {
      const source = state(0);
      const page = derived(() => Math.floor(source.value / period));
      for (let i = 0; i < width; i++) {
        let node = page;
        for (let level = 0; level < depth; level++) {
          const above = node;
          node = derived(() => above.value + i);
        }
        watch(node, tally);
      }
      return countUp(source, writes);
    },

    'unwatched-reads'({ groups, size, reads, script }, tally) {
      const sumOf = (nodes) => derived(() => nodes.reduce((sum, node) => sum + node.value, 0));
      const sources = times(groups * size, () => state(0));
      const whole = sumOf(times(groups, (i) => sumOf(sources.slice(i * size, (i + 1) * size))));
      return () => {
        for (const { index, value } of script) {
          sources[index].value = value;
          for (let i = 0; i < reads; i++) {
            tally.sum += whole.value;
            tally.count++;
          }
        }
      };
    },

    'create-and-dispose'({ size }, tally) {
      const shared = state(1);
      return () => {
        const effects = [];
        for (let i = 0; i < size; i++) {
          const own = state(i);
          const node = derived(() => own.value + shared.value);
          effects.push(watch(node, tally));
        }
        disposeAll(effects);
        // An effect that outlived its disposal would now spoil the tally.
        shared.value = 2;
        shared.value = 1;
      };
    },
  };
}
