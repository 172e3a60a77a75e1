export function see(tally, value) {
  tally.sum += value;
  tally.count++;
}

/** Both libraries run this code. */
export function keyedBuilders({ model, effect }) {
  return {
    'map-in-model'({ size }, tally) {
      const data = model({ byId: new Map() });
      let count = 0;
      effect(() => void (count = data.byId.size));
      return () => {
        for (let n = 0; n < size; n++) data.byId.set(n, { n });
        while (count > 0) {
          see(tally, data.byId.get(count - 1).n);
          data.byId.delete(count - 1);
        }
      };
    },

    'set-in-model'({ size }, tally) {
      const data = model({ tags: new Set() });
      let count = 0;
      effect(() => void (count = data.tags.size));
      return () => {
        for (let n = 0; n < size; n++) data.tags.add(n);
        while (count > 0) {
          if (data.tags.has(count - 1)) see(tally, count - 1);
          data.tags.delete(count - 1);
        }
      };
    },
  };
}
