import { times } from '../../harness/data.mjs';

const record = (n) => ({ id: n, title: 'a', owner: { name: 'b', place: { n } }, tags: [0, 1] });
const readAll = (made) => made.owner.place.n + made.tags[0];

/** Both libraries run this code. `watch` starts an effect, and returns a function that ends it. */
export function builders({ model, watch }) {
  const see = (tally, value) => {
    tally.sum += value;
    tally.count++;
  };

  /** An effect reads `sum()` again after each write. */
  const rerun = (tally, steps, sum, write) => {
    watch(() => see(tally, sum()));
    return () => {
      for (let i = 0; i < steps; i++) write(i);
    };
  };

  return {
    'read-field'({ count }, tally) {
      const data = model({ one: 1, other: 2 });
      return () => {
        for (let i = 0; i < count; i++) see(tally, i * data.one);
      };
    },

    'read-nested'({ count }, tally) {
      const data = model(record(1));
      return () => {
        for (let i = 0; i < count; i++) see(tally, i * data.owner.place.n);
      };
    },

    'read-index'({ count }, tally) {
      const list = model(times(count, (n) => ({ n })));
      return () => {
        for (let i = 0; i < count; i++) see(tally, list[i].n);
      };
    },

    'write-unwatched'({ count }, tally) {
      const data = model({ n: -1 });
      return () => {
        for (let i = 0; i < count; i++) {
          data.n = i;
          see(tally, data.n);
        }
      };
    },

    'write-watched'({ count }, tally) {
      const data = model(record(-1));
      return rerun(
        tally,
        count,
        () => data.owner.place.n,
        (n) => (data.owner.place.n = n),
      );
    },

    'write-subtree'({ count }, tally) {
      const data = model(record(-1));
      return rerun(
        tally,
        count,
        () => data.owner.place.n,
        (n) => (data.owner.place = { n }),
      );
    },

    'add-and-delete-key'({ count }, tally) {
      const keys = times(count, (i) => `key${i}`);
      const data = model({});
      return () => {
        keys.forEach((key, i) => (data[key] = i));
        for (const key of keys) {
          see(tally, data[key]);
          delete data[key];
        }
      };
    },

    'push-and-pop'({ count }, tally) {
      const list = model([]);
      let length = 0;
      watch(() => void (length = list.length));
      return () => {
        for (let n = 0; n < count; n++) list.push({ n });
        while (length > 0) see(tally, list.pop().n);
      };
    },

    create({ count }, tally) {
      return () => {
        for (let i = 0; i < count; i++) see(tally, model(record(i)).id);
      };
    },

    'create-and-read'({ count }, tally) {
      return () => {
        for (let i = 0; i < count; i++) see(tally, readAll(model(record(i))));
      };
    },

    'create-and-watch'({ count }, tally) {
      return () => {
        for (let i = 0; i < count; i++) {
          const made = model(record(i));
          watch(() => see(tally, readAll(made)))();
        }
      };
    },

    'tracked-objects'({ count, steps }, tally) {
      const list = model(times(count, (n) => ({ n })));
      const sum = () => {
        let total = 0;
        for (const item of list) total += item.n;
        return total;
      };
      return rerun(tally, steps, sum, (n) => (list[0].n = n));
    },

    'tracked-numbers'({ count, steps }, tally) {
      const list = model(times(count, (n) => n));
      return rerun(
        tally,
        steps,
        () => list.reduce((a, b) => a + b, 0),
        (n) => (list[0] = n),
      );
    },

    'tracked-keys'({ count, steps }, tally) {
      const data = model(Object.fromEntries(times(count, (n) => [`key${n}`, n])));
      const sum = () => Object.keys(data).reduce((total, key) => total + data[key], 0);
      return rerun(tally, steps, sum, (n) => (data.key0 = n));
    },
  };
}
