import {
  applyPatches,
  derived,
  derivedState,
  effect,
  frozenSnapshot,
  listView,
  model,
  optimistic,
  patches,
  resource,
  snapshot,
  state,
  StateMap,
  Subject,
  transaction,
  undoable,
} from 'rx-lockstep';
import { times } from '../../harness/data.mjs';
import { keyedBuilders, see } from './keyed.mjs';

const rowsOf = (size) => times(size, (n) => ({ n, edits: 0 }));
const keysOf = (size) => times(size, (n) => `key${n}`);
const refusal = new Error('refused');

export default {
  ...keyedBuilders({ model, effect }),

  'first-read'({ size }, tally) {
    return () => {
      const step = state(1);
      const cells = [state(0)];
      for (let i = 1; i < size; i++) cells.push(derived(() => step.value + cells[i - 1].value));
      for (let i = size - 1; i >= 0; i--) see(tally, cells[i].value);
    };
  },

  'delete-in-transaction'({ size }, tally) {
    const keys = keysOf(size);
    return () => {
      const data = model(Object.fromEntries(keys.map((key, n) => [key, n])));
      transaction(() => {
        for (const key of keys) {
          see(tally, data[key]);
          delete data[key];
        }
      });
    };
  },

  'delete-and-fail'({ size }, tally) {
    const keys = keysOf(size);
    const data = model(Object.fromEntries(keys.map((key, n) => [key, n])));
    return () => {
      try {
        transaction(() => {
          for (const key of keys) delete data[key];
          throw refusal;
        });
      } catch (error) {
        if (error !== refusal) throw error;
      }
      for (const key of keys) see(tally, data[key]);
    };
  },

  'edit-and-shift'({ size }, tally) {
    const list = model([]);
    patches(list).subscribe(([{ op, value }]) => op === 'replace' && see(tally, value));
    return () => {
      for (let n = 0; n < size; n++) list.push({ n: -1 });
      for (let n = 0; n < size; n++) {
        list[0].n = n;
        list.shift();
      }
    };
  },

  'parent-pointers'({ size }, tally) {
    const parent = model({ children: [] });
    patches(parent).subscribe(([{ index, references }]) => references && see(tally, index));
    return () => {
      for (let n = 0; n < size; n++) parent.children.push({ n, parent });
      for (let n = 0; n < size; n++) parent.children.pop();
    };
  },

  'cut-sparse'({ size }, tally) {
    const list = model([]);
    patches(list).subscribe(([{ op, oldValue }]) => {
      if (op === 'splice') for (const n of Object.values(oldValue)) see(tally, n);
    });
    return () => {
      for (let n = 0; n < size; n++) list[1e9 - n * 1000] = n;
      list.length = 0;
    };
  },

  'object-keys'({ size }, tally) {
    const map = new StateMap();
    return () => {
      const keys = times(size, () => ({}));
      keys.forEach((key, n) => map.set(key, n));
      effect(() => keys.forEach((key) => see(tally, map.get(key)))).unsubscribe();
      map.clear();
    };
  },

  'apply-patches'({ size }, tally) {
    const data = model({ rows: rowsOf(size) });
    const replica = snapshot(data);
    patches(data).subscribe((changes) => applyPatches(replica, changes));
    return () => {
      for (let n = 0; n < size; n++)
        if (++data.rows[n].edits === replica.rows[n].edits) see(tally, n);
    };
  },

  'undo-redo'({ size }, tally) {
    const rows = model(rowsOf(size));
    const history = undoable(rows);
    return () => {
      for (const row of rows) row.n = -1;
      while (history.undo());
      while (history.redo());
      while (history.undo());
      for (const row of rows) see(tally, row.n);
    };
  },

  optimistic({ size }, tally) {
    const rows = model(rowsOf(size));
    return () => {
      const reverts = rows.map((row) => optimistic(() => (row.n = -1)));
      rows.reverse();
      for (const revert of reverts) revert();
      for (const row of rows) see(tally, row.n);
    };
  },

  'frozen-snapshot'({ size }, tally) {
    const board = model(times(size / 50, () => rowsOf(50)));
    let shown;
    effect(() => void (shown = frozenSnapshot(board)));
    return () => {
      for (let n = 0; n < size; n++) {
        const [column, row] = [Math.floor(n / 50), n % 50];
        if (++board[column][row].edits === shown[column][row].edits) see(tally, n);
      }
    };
  },

  'group-by'({ size }, tally) {
    const cards = model(rowsOf(size));
    const columns = listView(cards).groupBy(({ edits }) => edits % 2);
    const lengths = [];
    for (const key of [0, 1]) effect(() => void (lengths[key] = columns.get(key).length));
    return () => {
      for (const card of cards) see(tally, (card.edits++, lengths[(card.edits + 1) % 2]));
    };
  },

  typeahead({ size }, tally) {
    const query = state(undefined);
    const answers = new Subject();
    const hits = resource(
      () => query.value,
      () => answers,
      {
        idle: true,
        keepPrevious: true,
        equals: (a, b) => a.n === b.n,
      },
    );
    hits.subscribe(({ status, data }) => status === 'ready' && see(tally, data));
    return () => {
      for (let n = 0; n < size; n++) {
        query.value = { n };
        query.value = { n };
        answers.next(n);
      }
      query.value = undefined;
    };
  },

  'derived-state'({ size }, tally) {
    const saved = state(0);
    const drafts = times(size, (n) => derivedState(() => (saved.value, n)));
    return () => {
      for (const draft of drafts) draft.value = -1;
      saved.value++;
      for (const draft of drafts) see(tally, draft.value);
    };
  },
};
