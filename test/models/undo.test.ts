import {
  batch,
  effect,
  model,
  optimistic,
  patches,
  reactor,
  scope,
  snapshot,
  state,
  Subject,
  undoable,
  untracked,
} from 'rx-lockstep';
import { collectGarbage } from '../support/gc';
import { fails, seenBy, valuesOf } from './support';

const cards = (...ids) => ids.map((id) => ({ id, done: false }));
const idsOf = (list) => list.map(({ id }) => id).join('');

describe('undoable', () => {
  test('a turn is one step, with what its subscribers and effects write', () => {
    const m = model({ n: 0, double: 0, text: '' });
    const clicks = new Subject<number>();
    clicks.subscribe((n) => (m.n = n));
    clicks.subscribe((n) => (m.text = `${n}`));
    effect(() => void (m.double = 2 * m.n));
    const { undo, redo, canUndo, canRedo } = undoable(m);
    const can = seenBy(() => `${m.n} ${canUndo.value} ${canRedo.value}`);
    clicks.next(1);
    clicks.next(2);
    expect([undo(), undo(), undo(), m]).toEqual([true, true, false, { n: 0, double: 0, text: '' }]);
    expect([redo(), m]).toEqual([true, { n: 1, double: 2, text: '1' }]);
    m.n = 5;
    expect(redo()).toBe(false);
    expect(can.join()).toBe(
      '0 false false,1 true false,2 true false,1 true true,0 false true,1 true true,5 true false',
    );
  });

  test.each<[string, (keys: Subject<void>, act: () => unknown) => unknown]>([
    ['a subscriber', (keys, act) => keys.subscribe(act)],
    [
      'an effect',
      (keys, act) => {
        const presses = state(0);
        keys.subscribe(() => presses.value++);
        effect(() => presses.value && act());
      },
    ],
    [
      'a flow',
      (keys, act) =>
        reactor(function* (self) {
          while (true) {
            yield* self.next(keys);
            act();
          }
        }),
    ],
  ])('it works from %s, once for each call', (_, bind) => {
    const m = model({ list: [] });
    const history = undoable(m);
    const [back, forth] = [new Subject<void>(), new Subject<void>()];
    bind(back, history.undo);
    bind(forth, history.redo);
    for (const n of [1, 2, 3]) m.list.push(n);
    const seen = seenBy(() => m.list.join(''));
    for (const keys of [back, back, forth, back, back, forth, forth, forth]) keys.next();
    expect(seen).toEqual(['123', '12', '1', '12', '1', '', '1', '12', '123']);
  });

  test('whoever hears of a change can take that very change back', () => {
    const m = model({ n: 0 });
    const history = undoable(m);
    patches(m).subscribe(() => m.n < 0 && history.undo());
    effect(() => m.n > 9 && history.undo());
    const after = [1, -1, 2, 10].map((n) => ((m.n = n), m.n));
    history.undo();
    expect([after, m.n]).toEqual([[1, 1, 2, 2], 1]);
  });

  test('what an effect writes in answer to an undo is no step, and does not end the redo', () => {
    const m = model({ n: 0, log: [], saves: 0 });
    effect(() => void (m.n, untracked(() => m.saves++)));
    effect(() => void m.log.push(m.n));
    const history = undoable(m);
    m.n = 1;
    m.n = 2;
    const moves = ['undo', 'undo', 'redo', 'redo', 'undo'].map((move) => (history[move](), m.n));
    expect(moves).toEqual([1, 0, 1, 2, 1]);
    m.n = 7;
    while (history.undo());
    expect(m).toEqual({ n: 0, log: [0, 0], saves: 2 });
  });

  test('a write after an undo, by the same code, is a new step', () => {
    const m = model({ a: 0, b: 0 });
    const history = undoable(m);
    m.a = 1;
    m.a = 2;
    batch(() => (history.undo(), (m.b = 1)));
    expect([history.canRedo.value, history.undo(), m]).toEqual([false, true, { a: 1, b: 0 }]);
  });

  test('a card that was edited between two lists comes back as it left', () => {
    const m = model({ todo: cards('a', 'b'), done: [], chosen: null });
    const [a] = m.todo;
    m.chosen = m.todo[1];
    const before = snapshot(m);
    const history = undoable(m);
    batch(() => m.done.push(Object.assign(m.todo.shift(), { done: true })));
    history.undo();
    expect(m).toEqual(before);
    expect([m.todo[0] === a, m.todo[1] === m.chosen]).toEqual([true, true]);
    history.redo();
    expect([m.done[0] === a, a.done]).toEqual([true, true]);
  });

  test('an array gets its length back, and an object its accessor', () => {
    const m = model<any>({
      list: [1],
      get size() {
        return this.list.length;
      },
    });
    const history = undoable(m);
    m.list[5] = 6;
    m.list.length = 9;
    delete m.size;
    const sizes = [0, 1, 2].map(() => (history.undo(), m.size));
    expect([sizes, Object.keys(m.list)]).toEqual([[9, 6, 1], ['0']]);
  });

  test('steps beyond the limit are let go, and so is all when its scope ends', async () => {
    const m = model({ item: {} });
    let history;
    const screen = scope(() => (history = undoable(m, { limit: 2 })));
    const refs = [0, 1, 2].map(() => {
      const item = {};
      m.item = item;
      return new WeakRef(item);
    });
    m.item = {};
    const alive = async () => (await collectGarbage(), refs.map((ref) => !!ref.deref()));
    expect(await alive()).toEqual([false, true, true]);
    screen.unsubscribe();
    m.item = {};
    expect([await alive(), history.canUndo.value, history.undo()]).toEqual([
      [false, false, false],
      false,
      false,
    ]);
  });

  test('clear forgets both ways; a history that ended in a failed transaction stays empty', () => {
    const m = model({ n: 0 });
    const history = undoable(m);
    m.n = 1;
    m.n = 2;
    history.undo();
    history.clear();
    expect([history.undo(), history.redo(), m.n]).toEqual([false, false, 1]);
    m.n = 3;
    fails(() => history.unsubscribe());
    expect([history.canUndo.value, history.undo(), m.n]).toEqual([false, false, 3]);
  });

  test('an undo that cannot be made changes nothing, and keeps its step', () => {
    const inner = { n: 0 };
    const m = model({ inner, n: 0 });
    const history = undoable(m);
    batch(() => (m.inner.n++, m.n++));
    Object.freeze(inner);
    expect(history.undo).toThrow(TypeError);
    expect([m.n, history.canUndo.value, history.canRedo.value]).toEqual([1, true, false]);
  });

  test('bad input is refused', () => {
    expect(() => undoable({})).toThrow('undoable() expects a result of model()');
    expect(() => undoable(model({}), { limit: '5' as any })).toThrow('limit to be a number');
    for (const limit of [-1, 1.5, NaN]) {
      expect(() => undoable(model({}), { limit })).toThrow('a whole number, 0 or more');
    }
  });
});

describe('optimistic', () => {
  test('a field is taken back on the right item, after an await, as one turn and once', async () => {
    const m = model({ list: cards('a', 'b'), count: 0 });
    const revert = optimistic(() => ((m.list[1].done = true), m.count++));
    await Promise.resolve();
    m.list.unshift({ id: 'c', done: true });
    m.list.reverse();
    const seen = seenBy(() => `${idsOf(m.list.filter(({ done }) => done))} ${m.count}`);
    revert();
    m.count = 1;
    revert();
    expect(seen).toEqual(['bc 1', 'c 0', 'c 1']);
  });

  test.each<[string, (list) => unknown, (list) => unknown, string]>([
    ['a removal', (l) => l.splice(1, 1), (l) => l.unshift('x', 'y'), 'xyabc'],
    ['a removal at the front', (l) => l.shift(), (l) => l.push('x'), 'abcx'],
    ['a removal whose neighbour left', (l) => l.splice(1, 1), (l) => l.shift(), 'bc'],
    ['an insertion', (l) => l.push('d'), (l) => l.reverse(), 'cba'],
    ['an insertion beside its equal', (l) => l.push('a'), (l) => l.unshift('a', 'x'), 'axabc'],
    ['an insertion that is gone', (l) => l.push('d'), (l) => l.pop(), 'abc'],
    ['a write to an index', (l) => (l[1] = 'a'), (l) => l.unshift('a'), 'aabc'],
    ['an index that was written again', (l) => (l[1] = 'x'), (l) => (l[1] = 'y'), 'ayc'],
    ['a write past the end', (l) => (l[4] = 'e'), (l) => l.shift(), 'bc'],
  ])('%s is taken back in a list that has changed since', (_, own, other, wanted) => {
    const list = model([...'abc']);
    const revert = optimistic(() => own(list));
    other(list);
    revert();
    expect(list).toEqual([...wanted]);
  });

  test('a card that others have moved on does not turn up twice', () => {
    const m = model({ todo: cards('a', 'b'), done: [], archive: new Set() });
    const revert = optimistic(() => m.done.push(m.todo.shift()));
    m.archive.add(m.done.pop());
    revert();
    expect([m.todo, m.done, [...m.archive]].map(idsOf)).toEqual(['b', '', 'a']);
  });

  test('a later write to the same field stays', () => {
    const m = model({ title: 'old', tags: new Map([['a', 1]]) });
    const revert = optimistic(() => ((m.title = 'mine'), m.tags.delete('a')));
    m.title = 'theirs';
    m.tags.set('a', 2);
    revert();
    expect([m.title, [...m.tags]]).toEqual(['theirs', [['a', 2]]]);
  });

  test.each(['012', '021', '102', '120', '201', '210'])(
    'three changes to one field that fail in the order %s leave the first value',
    (order) => {
      const m = model({ n: 0 });
      const reverts = [1, 2, 3].map((n) => optimistic(() => ((m.n = -n), (m.n = n))));
      for (const i of order) reverts[i]();
      expect(m.n).toBe(0);
    },
  );

  test('it is a transaction, and has nothing to revert if one around it failed', () => {
    const list = model([1]);
    const heard = valuesOf(patches(list));
    expect(() => optimistic(() => (list.pop(), JSON.parse('{')))).toThrow(SyntaxError);
    let revert;
    fails(() => (revert = optimistic(() => list.pop())));
    revert();
    expect([list, heard]).toEqual([[1], []]);
    expect(() => optimistic(async () => {})).toThrow('optimistic() cannot span an await');
  });
});
