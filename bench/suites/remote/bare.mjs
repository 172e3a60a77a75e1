// The same data, as one hand-made message for each turn. Nothing is checked, numbered or tracked.
import { times } from '../../harness/data.mjs';
import { boxAt, pointAt } from './suite.mjs';

const posting = (messageAt) => (ports) => (n) => {
  const message = messageAt(n);
  for (const port of ports) port.postMessage(message);
};

const pair = {
  serve: posting((n) => ({ point: pointAt(n), box: boxAt(n) })),
  read: (port, see) => port.on('message', ({ point, box }) => see(point, box)),
};

export default {
  signals: pair,
  events: pair,

  list: {
    serve: posting((n) => ({ index: 500, removed: 1, added: [pointAt(n)], box: boxAt(n) })),
    read(port, see) {
      const path = times(1000, () => pointAt(0));
      port.on('message', ({ index, removed, added, box }) => {
        path.splice(index, removed, ...added);
        see(path[500], box);
      });
    },
  },

  model: {
    serve: posting((n) => [
      { op: 'replace', path: ['point'], oldValue: pointAt(n - 1), value: pointAt(n) },
      { op: 'replace', path: ['box'], oldValue: boxAt(n - 1), value: boxAt(n) },
    ]),
    read(port, see) {
      const shape = {};
      port.on('message', (patches) => {
        for (const { path, value } of patches) shape[path[0]] = value;
        see(shape.point, shape.box);
      });
    },
  },
};
