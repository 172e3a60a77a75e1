import { effect, state, StateList, StateMap } from 'rx-lockstep';
import { bounds } from 'rx-lockstep/operators';
import { times } from '../../harness/data.mjs';
import { mapBuilders } from './maps.mjs';

const pointAt = (x) => ({ x, y: x % 100 });
const flaggedAt = (x) => ({ x, shown: state(x % 2 === 0) });

const lengthOf = (view) => () => view.length;

/** Each makes a view of `list`, and returns the read that watches it. */
const views = {
  bounds(list) {
    const box = list.pipe(bounds());
    return () => box.value.width;
  },
  map(list) {
    const doubled = list.map(({ x }) => 2 * x);
    return () => doubled.at(-1);
  },
  filter: (list) => lengthOf(list.filter(({ x }) => x % 2 === 0)),
  sortBy: (list) => lengthOf(list.sortBy(({ y }) => y)),
  aggregate(list) {
    const sum = list.aggregate(
      ({ x }) => x,
      (a, b) => a + b,
      0,
    );
    return () => sum.value;
  },
  'live-filter': (list) => lengthOf(list.filter(({ shown }) => shown.value)),
};

/** Watches `read`, and returns a run of `steps` steps. */
function stepping(read, tally, steps, step) {
  effect(() => {
    tally.sum += read();
    tally.count++;
  });
  return () => {
    for (let i = 0; i < steps; i++) step(i);
  };
}

export default {
  append({ size, steps, view }, tally) {
    const itemAt = view === 'live-filter' ? flaggedAt : pointAt;
    const list = new StateList(times(size, itemAt));
    return stepping(views[view](list), tally, steps, () => {
      list.push(itemAt(size));
      list.pop();
    });
  },

  'remove-bounds'({ size, steps }, tally) {
    const list = new StateList(times(size, pointAt));
    list.splice(size / 2, 0, pointAt(2 * size));
    return stepping(views.bounds(list), tally, steps, (i) => {
      const [outermost] = list.splice(size / 2 + 37 * i, 1);
      list.splice(size / 2 + 37 * ((i + 1) % steps), 0, outermost);
    });
  },

  'toggle-filter'({ size, steps }, tally) {
    const items = times(size, flaggedAt);
    return stepping(views['live-filter'](new StateList(items)), tally, steps, (i) => {
      const { shown } = items[(size / steps) * i];
      shown.value = false;
      shown.value = true;
    });
  },

  // The array is changed in place, so that the time is the scan's and not a copy's.
  'recompute-bounds'({ size, steps }, tally) {
    const points = times(size, pointAt);
    const path = state(points, { equals: () => false });
    return stepping(views.bounds(path), tally, steps, () => {
      points.push(pointAt(size));
      path.next(points);
      points.pop();
      path.next(points);
    });
  },

  ...mapBuilders({
    createMap: (entries) => new StateMap(entries),
    effect,
    createTrigger() {
      const count = state(0);
      return { track: () => count.value, fire: () => count.value++ };
    },
  }),
};
