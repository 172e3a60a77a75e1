import { batch, effect, model, state, StateList, Subject } from 'rx-lockstep';
import { withLatestFrom } from 'rx-lockstep/operators';
import { expose, mirror } from 'rx-lockstep/remote';
import { times } from '../../harness/data.mjs';
import { boxAt, pointAt } from './suite.mjs';

/** Serves `points` beside a box. `put` writes a point to it. */
const serving = (make, put) => (ports) => {
  const [points, box] = [make(), state(boxAt(0))];
  for (const port of ports) expose(port, { points, box });
  return (n) =>
    batch(() => {
      put(points, pointAt(n));
      box.value = boxAt(n);
    });
};

const reading = (watch) => async (port, see) => {
  const twins = await mirror(port);
  twins.connection.subscribe((connection) => {
    if (connection === 'stale') throw new Error('A reader fell behind, and would skip turns.');
  });
  watch(twins, see);
};

const next = (points, point) => points.next(point);

export default {
  signals: {
    serve: serving(() => state(pointAt(0)), next),
    read: reading(({ points, box }, see) => effect(() => see(points.value, box.value))),
  },

  events: {
    serve: serving(() => new Subject(), next),
    read: reading(({ points, box }, see) => points.pipe(withLatestFrom(box, see)).subscribe()),
  },

  list: {
    serve: serving(
      () => new StateList(times(1000, () => pointAt(0))),
      (points, point) => points.set(500, point),
    ),
    read: reading(({ points, box }, see) => effect(() => see(points.get(500), box.value))),
  },

  model: {
    serve(ports) {
      const shape = model({ point: pointAt(0), box: boxAt(0) });
      for (const port of ports) expose(port, { shape });
      return (n) => batch(() => Object.assign(shape, { point: pointAt(n), box: boxAt(n) }));
    },
    read: reading(({ shape }, see) => effect(() => see(shape.point, shape.box))),
  },
};
