// Random programs run on a model. The oracle is a list of saved descriptions of it.
import fc from 'fast-check';
import {
  applyPatches,
  effect,
  frozenSnapshot,
  model,
  optimistic,
  patches,
  snapshot,
  trackable,
  undoable,
} from 'rx-lockstep';
import { describeGraph, objectsOf, Point, programs, settings, World } from './graphs';
import { groups, valuesOf } from './support';

trackable(Point);

const moves = fc.array(fc.constantFrom('undo', 'undo', 'redo', 'failed undo', 'failed redo'), {
  maxLength: 4,
});
const sessions = fc.record({
  steps: programs(),
  between: fc.array(fc.option(moves, { freq: 2 }), { minLength: 1, maxLength: 8 }),
  ballast: fc.constantFrom(0, 120),
  limit: fc.constantFrom(Infinity, Infinity, 3),
});

const sameObjects = (a, b) => a.length === b.length && a.every((object, i) => object === b[i]);

test('undo and redo give the saved states, with the same objects, and a replica follows', () => {
  const property = fc.property(sessions, ({ steps, between, ballast, limit }) => {
    const world = new World(model, ballast);
    const history = undoable(world.root, { limit });
    const replica = snapshot(world.root);
    const turns = valuesOf(patches(world.root));
    patches(world.root).subscribe((changes) => applyPatches(replica, changes));
    let seen;
    effect(() => void (seen = describeGraph(world.root)));

    const save = () => ({ text: describeGraph(world.root), objects: objectsOf(world.root) });
    const saved = [save()];
    let at = 0;
    const verify = () => {
      const { text, objects } = save();
      expect([text, seen, describeGraph(replica)]).toEqual(new Array(3).fill(saved[at].text));
      expect(sameObjects(objects, saved[at].objects)).toBe(true);
      const can = [history.canUndo.value, history.canRedo.value];
      expect(can).toEqual([at > 0, at < saved.length - 1]);
    };
    const move = (name) => {
      if (name.startsWith('failed')) {
        groups.fail(history[name.slice(-4)]);
      } else {
        const to = at + (name === 'undo' ? -1 : 1);
        expect(history[name]()).toBe(to in saved);
        if (to in saved) at = to;
      }
      verify();
    };
    steps.forEach((step, i) => {
      const count = turns.length;
      world.run(step, groups);
      if (turns.length !== count) {
        saved.splice(at + 1, Infinity, save());
        if (saved.length > limit + 1) saved.shift();
        at = saved.length - 1;
      }
      verify();
      between[i % between.length]?.forEach(move);
    });
    while (at > 0) move('undo');
    while (at < saved.length - 1) move('redo');
  });
  fc.assert(property, settings);
});

test('optimistic changes that are reverted newest first leave no trace', () => {
  const property = fc.property(programs(), (steps) => {
    const world = new World(model);
    const replica = snapshot(world.root);
    patches(world.root).subscribe((changes) => applyPatches(replica, changes));
    const made = steps.map((step) => {
      const objects = [...world.objects];
      const text = describeGraph(objects);
      return { objects, text, revert: optimistic(() => world.run(step, groups)) };
    });
    for (const { objects, text, revert } of made.reverse()) {
      groups.fail(revert);
      revert();
      expect(describeGraph(objects)).toBe(text);
      expect(describeGraph(replica)).toBe(describeGraph(world.root));
    }
  });
  fc.assert(property, settings);
});

test('a reverted change to a list leaves the other changes, wherever they moved its items', () => {
  const edit = fc.record({ kind: fc.nat(3), a: fc.nat(9), b: fc.nat(9) });
  const edits = fc.array(edit, { maxLength: 5 });
  const property = fc.property(edits, edits, (own, others) => {
    let ids = 0;
    const list = model(Array.from({ length: 5 }, () => ({ id: ids++ })));
    const idsOf = () => list.map(({ id }) => id);
    const perform = ({ kind, a, b }) => {
      if (kind === 0) list.splice(a % (list.length + 1), 0, { id: ids++ });
      else if (kind === 1) list.splice(a % list.length, 1);
      else if (kind === 2) list.splice(b, 0, ...list.splice(a % list.length, 1));
      else list.reverse();
    };
    const first = idsOf();
    const revert = optimistic(() => own.forEach(perform));
    const second = idsOf();
    others.forEach(perform);
    const third = idsOf();
    revert();

    const without = (a, b) => a.filter((id) => !b.includes(id));
    const wanted = [...without(first, without(second, third)), ...without(third, second)];
    expect(idsOf().sort()).toEqual(wanted.sort());
    if (others.every(({ kind }) => kind < 2)) {
      const removedOrAdded = own.every(({ kind }) => kind < 2);
      const newer = without(third, second);
      expect(without(idsOf(), newer)).toEqual(without(first, without(second, third)));
      if (removedOrAdded) {
        expect(without(idsOf(), without(first, second))).toEqual(
          without(third, without(second, first)),
        );
      }
    }
  });
  fc.assert(property, { ...settings, numRuns: 5 * settings.numRuns });
});

test('a frozen snapshot is right, never changes, and is new only where something changed', () => {
  const property = fc.property(programs(), fc.boolean(), (steps, readsInside) => {
    const world = new World(model);
    let seen;
    let runs = 0;
    effect(() => void (runs++, (seen = frozenSnapshot(world.root))));
    const parts = () => world.objects.map((object) => frozenSnapshot(object));
    const inside = () => expect(describeGraph(parts())).toBe(describeGraph(world.objects));
    // Objects are told apart by identity, so that an equal one in another's place is a change.
    const names = new Map();
    const name = (value) => {
      if (Object(value) !== value) return describeGraph(value);
      if (!names.has(value)) names.set(value, names.size);
      return `@${names.get(value)}`;
    };
    const shallow = (object) => {
      const entries = object.entries && !Array.isArray(object) ? [...object.entries()] : null;
      return `${name(object)} ${object.length} ${(entries ?? Object.entries(object)).flat().map(name)}`;
    };
    const fingerprint = (object) => objectsOf(object).map(shallow).join(';');

    for (const step of steps) {
      const before = world.objects.map((object) => {
        const copy = frozenSnapshot(object);
        return { object, copy, text: describeGraph(copy), print: fingerprint(object) };
      });
      runs = 0;
      world.run(step, groups, readsInside ? inside : undefined);
      inside();
      expect(seen).toBe(frozenSnapshot(world.root));
      expect(runs).toBe(Number(seen !== before[0].copy));
      expect(objectsOf(seen).every(Object.isFrozen)).toBe(true);
      for (const { object, copy, text, print } of before) {
        expect(describeGraph(copy)).toBe(text);
        const mayHaveSeenMore = readsInside && step.group && step.group !== 'fail';
        if (!mayHaveSeenMore)
          expect(frozenSnapshot(object) === copy).toBe(fingerprint(object) === print);
      }
    }
  });
  fc.assert(property, { ...settings, numRuns: Math.ceil(settings.numRuns / 2) });
});
