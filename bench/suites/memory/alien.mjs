import { computed, effect, signal } from 'alien-signals';

function readAll(nodes, tally) {
  for (const node of nodes) {
    tally.sum += node();
    tally.count++;
  }
}

export default {
  state: (tally) => ({
    make: (i) => signal(i + 1),
    use: (nodes) => readAll(nodes, tally),
  }),

  derivation(tally) {
    const source = signal(0);
    return {
      make(i) {
        const node = computed(() => source() + i);
        tally.last = node();
        return node;
      },
      use(nodes) {
        source(1);
        readAll(nodes, tally);
      },
    };
  },

  effect(tally) {
    const source = signal(0);
    return {
      make: (i) =>
        effect(() => {
          tally.sum += source() + i;
          tally.count++;
        }),
      use() {
        source(1);
      },
    };
  },
};
