/** The map workloads, which are the same code for every library. */
export function mapBuilders({ createMap, effect, createTrigger }) {
  const entriesOf = (keys) => keys.map((key, i) => [key, i]);
  const see = (tally, value) => {
    tally.sum += value ?? 0;
    tally.count++;
  };
  const watchEach = (keys, tally) => {
    const map = createMap(entriesOf(keys));
    for (const key of keys) effect(() => see(tally, map.get(key)));
    return map;
  };
  const writeTwice = (map, keys) => {
    for (let i = 0; i < keys.length; i++) map.set(keys[i], -1).set(keys[i], i);
  };

  return {
    'map-create'({ keys }, tally) {
      const entries = entriesOf(keys.slice(0, 10));
      return () => {
        for (let i = 0; i < keys.length; i++) see(tally, createMap(entries).size);
      };
    },

    'map-read'({ keys }, tally) {
      const map = createMap(entriesOf(keys));
      return () => {
        for (const key of keys) see(tally, map.get(key));
      };
    },

    'map-tracked-read'({ keys }, tally) {
      const map = createMap(entriesOf(keys));
      const { track, fire } = createTrigger();
      effect(() => {
        track();
        for (const key of keys) see(tally, map.get(key));
      });
      return fire;
    },

    'map-iterate'({ keys }, tally) {
      const map = createMap(entriesOf(keys));
      return () => {
        for (const [, value] of map) see(tally, value);
      };
    },

    'map-write'({ keys }, tally) {
      const map = createMap(entriesOf(keys));
      return () => {
        writeTwice(map, keys);
        see(
          tally,
          keys.reduce((sum, key) => sum + map.get(key), 0),
        );
      };
    },

    'map-watched-write'({ keys }, tally) {
      const map = watchEach(keys, tally);
      return () => writeTwice(map, keys);
    },

    'map-add-delete'({ keys }, tally) {
      const map = watchEach(keys, tally);
      return () => {
        for (let i = 0; i < keys.length; i++) {
          map.delete(keys[i]);
          map.set(keys[i], i);
        }
      };
    },
  };
}
