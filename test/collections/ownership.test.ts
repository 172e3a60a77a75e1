import fc from 'fast-check';
import { batch, effect, resource, scope, state, StateList, transaction } from 'rx-lockstep';
import { assertNoLeaks } from 'rx-lockstep/testing';
import { NEVER } from 'rxjs';
import { fails } from '../models/support';

function logged(log, name, read = () => {}) {
  return effect(() => {
    read();
    log.push(`+${name}`);
    return () => log.push(`-${name}`);
  });
}

test('what is made for an item ends when it leaves and with the scope, but not when it moves', () => {
  const [log, list] = [[], new StateList('ab')];
  const owner = scope(() => list.map((item) => logged(log, item)).peek());
  list.reverse();
  list.pop();
  list.push('c');
  owner.unsubscribe();
  list.push('d');
  expect(log).toEqual(['+a', '+b', '-a', '+c', '-b', '-c']);
});

test('it does not run for the change that removes its item, or maps it again', () => {
  const [log, item, list] = [[], state(1), new StateList([0])];
  list.map(() => logged(log, item.value, () => item.value)).peek();
  item.value = 2;
  batch(() => [item.next(3), list.pop()]);
  expect(log).toEqual(['+1', '-1', '+2', '-2']);
});

test('the resource of a row is aborted when the row leaves, and nothing outlives the scope', () => {
  const [signals, ids] = [[], new StateList([1, 2])];
  assertNoLeaks(() => {
    using _ = scope(() => {
      const rows = ids.map((id) =>
        resource(
          () => id,
          (_, signal) => (signals.push(signal), NEVER),
        ),
      );
      const statuses = rows.map((row) => row.value.status);
      effect(() => statuses.value);
    });
    ids.shift();
    expect(signals.map(({ aborted }) => aborted)).toEqual([true, false]);
  });
});

test('a view that is made for an item ends with that item', () => {
  const [log, inner] = [[], new StateList('a')];
  const groups = new StateList([inner]);
  const [rows] = groups.map((group) => group.map((item) => logged(log, item)));
  rows.peek();
  groups.clear();
  inner.push('b');
  expect(log).toEqual(['+a', '-a']);
});

test('a later error of a row goes to the scope of the view', () => {
  const [broken, onError] = [state(false), jest.fn()];
  const row = () => effect(() => broken.value && JSON.parse(''));
  scope(() => new StateList([1]).map(row).peek(), { onError });
  broken.value = true;
  expect(onError).toHaveBeenCalledTimes(1);
});

test('the living effects are those of the present results, whatever is taken back', () => {
  const step = fc.record({ kind: fc.nat(4), n: fc.nat(3), failing: fc.boolean() });
  const turn = fc.tuple(fc.nat(2), fc.array(step, { maxLength: 5 }));
  fc.assert(
    fc.property(fc.array(turn), (turns) => {
      const items = [0, 1, 2, 3].map((n) => state(n));
      const list = new StateList([items[0]]);
      const living = new Set();
      let view;
      const owner = scope(() => {
        view = list.map((item) => {
          const row = { n: item.value };
          effect(() => (living.add(row), () => living.delete(row)));
          return row;
        });
      });
      view.peek();
      const perform = ({ kind, n }) => {
        if (kind === 0) list.splice(n, 0, items[n]);
        else if (kind === 1) list.splice(n, 1);
        else if (kind === 2) items[n].value++;
        else if (kind === 3) list.reverse();
        if (n !== 2) view.peek();
      };
      for (const [way, steps] of turns) {
        [batch, transaction, fails][way](() =>
          steps.forEach((each) => (each.failing ? fails(() => perform(each)) : perform(each))),
        );
        const before = [...living];
        expect(view.value.map(({ n }) => n)).toEqual(list.value.map((item) => item.value));
        expect(before).toHaveLength(list.length);
        expect(before.every((row) => view.includes(row))).toBe(true);
      }
      owner.unsubscribe();
      expect(living.size).toBe(0);
    }),
    { seed: 5, numRuns: 500 },
  );
});
