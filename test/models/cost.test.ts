// Counts how many keys and items the library looks at, at two sizes.
import {
  applyPatches,
  frozenSnapshot,
  listView,
  model,
  patches,
  snapshot,
  transaction,
  undoable,
} from 'rx-lockstep';
import { fails } from './support';

let looks = 0;

/** `object`, counting each use of it. A listing counts once for each key. */
function counted<T extends object>(object: T): T {
  const traps = ['get', 'has', 'set', 'getOwnPropertyDescriptor', 'ownKeys'].map((name) => [
    name,
    (...args) => {
      const result = Reflect[name](...args);
      looks += name === 'ownKeys' ? result.length : 1;
      return result;
    },
  ]);
  // The built-in splice moves memory, which a proxy would show as a use of each item.
  const splice = (...args) => Reflect.apply(Array.prototype.splice, object, args);
  const handler = Object.fromEntries(traps);
  const get = (...args) => (args[1] === 'splice' ? splice : handler.get(...args));
  return new Proxy(object, { ...handler, get });
}

const times = (size, make) => Array.from({ length: size }, (_, i) => make(i));
const dictionary = (size) => counted(Object.fromEntries(times(size, (i) => [`key${i}`, { i }])));
const rows = (size) => counted(times(size, (n) => counted({ n })));
const deleteAll = (m) => Object.keys(m).forEach((key) => delete m[key]);
const followed = (object) => (patches(model(object)).subscribe(), model(object));

/** How many times the looks grow when the size grows four times. */
function growthOf(job: (size: number) => unknown): number {
  const [few, many] = [300, 1200].map((size) => ((looks = 0), job(size), looks));
  expect(few).toBeGreaterThan(300);
  return many / few;
}

test.each<[string, (size: number) => unknown]>([
  [
    'deleting every key in a transaction',
    (size) => transaction(() => deleteAll(model(dictionary(size)))),
  ],
  ['taking that back', (size) => fails(() => deleteAll(model(dictionary(size))))],
  [
    'undoing and redoing that, under patches',
    (size) => {
      const m = followed(dictionary(size));
      const history = undoable(m);
      transaction(() => deleteAll(m));
      expect([history.undo(), history.redo()]).toEqual([true, true]);
    },
  ],
  [
    'applying each deletion, and a second patch, to a plain object',
    (size) => {
      const target = dictionary(size);
      for (let i = 0; i < size; i++) {
        const changes = [
          { op: 'delete', path: [`key${i}`] },
          { op: 'add', path: [i], value: 0 },
        ];
        applyPatches(target, changes as any);
      }
    },
  ],
  ...['first', 'middle', 'last'].map((which, i): [string, (size) => unknown] => [
    `editing the ${which} row and shifting, under patches`,
    (size) => {
      const list = followed(rows(size));
      while (list.length > 0) {
        list[Math.floor(((list.length - 1) * i) / 2)].n++;
        list.shift();
      }
    },
  ]),
  [
    'moving rows into a dictionary and editing them, under patches',
    (size) => {
      const m = followed({ list: rows(size), byId: counted({}) });
      for (let i = 0; i < size; i++) {
        m.byId[`id${i}`] = m.list[0];
        m.list.shift().n++;
      }
    },
  ],
  [
    'adding and removing children that point to their parent, with a replica',
    (size) => {
      const parent = model({ children: counted([]) });
      const replica = snapshot(parent);
      patches(parent).subscribe((changes) => applyPatches(replica, changes));
      for (let i = 0; i < size; i++) parent.children.push(counted({ parent }));
      expect(replica.children.at(-1).parent).toBe(replica);
      while (parent.children.length > 0) parent.children.shift();
    },
  ],
  [
    'removing rows that share one large object, under patches',
    (size) => {
      const shared = rows(size);
      const list = followed(times(size, () => ({ shared })));
      while (list.length > 0) list.shift();
    },
  ],
  [
    'editing each row, with a frozen snapshot each time',
    (size) => {
      const list = model(rows(size));
      for (const row of list) row.n = frozenSnapshot(list).length;
    },
  ],
  [
    'moving the first row to the end, under a view',
    (size) => {
      const list = model(rows(size));
      const view = listView(list).filter(({ n }) => n % 2 === 0);
      for (let i = 0; i < size; i++) {
        transaction(() => list.push(list.shift()));
        expect(view.length).toBe(size / 2);
      }
    },
  ],
])('%s is linear', (_, job) => {
  expect(growthOf(job)).toBeLessThan(5);
});

// The splice itself moves half of the array each time, which would be a growth of 16.
test('editing the middle row and removing it, under patches, looks at about √n rows for each', () => {
  const job = (size) => {
    const list = followed(rows(size));
    while (list.length > 0) {
      list[list.length >> 1].n++;
      list.splice(list.length >> 1, 1);
    }
  };
  expect(growthOf(job)).toBeLessThan(8);
});
