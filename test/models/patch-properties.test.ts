// Random programs run on a model and on a plain twin, which is the oracle.
import fc from 'fast-check';
import { applyPatches, effect, model, patches, snapshot, trackable } from 'rx-lockstep';
import { describeGraph, objectsOf, Point, programs, settings, World } from './graphs';
import { groups, valuesOf, viaJSON } from './support';

trackable(Point);

/** With ballast, a value that leads back to the root is copied on demand. */
const check = (test, options?) =>
  fc.assert(
    fc.property(programs(options), fc.constantFrom(0, 120), (steps, ballast) => {
      test(steps, new World(model, ballast), new World(undefined, ballast));
    }),
    settings,
  );

test('a model, its snapshot and its readers agree with plain JavaScript', () => {
  check((steps, ours, twin) => {
    const seen = [];
    let runs = 0;
    effect(() => void (runs++, (seen[0] = describeGraph(ours.root))));
    effect(() => void (runs++, (seen[1] = describeGraph(snapshot(ours.root)))));
    for (const step of steps) {
      runs = 0;
      ours.run(step, groups);
      twin.run(step);
      expect(describeGraph(ours.objects)).toBe(describeGraph(twin.objects));
      expect(seen).toEqual([describeGraph(twin.root), describeGraph(twin.root)]);
      if (step.group === 'fail') expect(runs).toBe(0);
    }
  });
});

test.each([
  ['as they are', (changes) => changes, false],
  ['read in full', (changes) => changes.map((patch) => ({ ...patch })), false],
  ['through JSON', viaJSON, true],
])('patches %s keep a plain replica and a model in step', (_, carry, json) => {
  check(
    (steps, ours, twin) => {
      const [plain, second, third] = [0, 1, 2].map(() => snapshot(ours.root));
      patches(ours.root).subscribe((changes) => {
        applyPatches(plain, carry(changes));
        applyPatches(model(second), carry(changes));
      });
      patches(model(second)).subscribe((changes) => applyPatches(third, changes));
      for (const step of steps) {
        ours.run(step, groups);
        twin.run(step);
        const wanted = describeGraph(twin.root);
        for (const replica of [plain, model(second), third]) {
          expect(describeGraph(replica)).toBe(wanted);
        }
      }
      const own = new Set(objectsOf(ours.root));
      expect(objectsOf(model(second)).filter((object) => own.has(object))).toEqual([]);
    },
    { json },
  );
});

test('values that are read late are as they were at the change', () => {
  const describe = (patch) => [patch.oldValue, patch.value, patch.key].map((v) => describeGraph(v));
  check((steps, ours) => {
    const twin = new World(model, ours.root.ballast?.length);
    const late = [];
    const early = [];
    const following = patches(ours.root).subscribe((changes) => late.push(...changes));
    patches(twin.root).subscribe((changes) => early.push(...changes.map(describe)));
    for (const step of steps) {
      ours.run(step, groups);
      twin.run(step, undefined);
    }
    following.unsubscribe();
    for (const step of steps) ours.run(step, groups);
    expect(late.map(describe)).toEqual(early);
  });
});

test('a list of patches that ends in a misfit changes nothing', () => {
  const misfit = { op: 'splice', path: ['absent'], index: 0, oldValue: [], value: [1] } as const;
  check((steps, ours) => {
    const replicas = [snapshot(ours.root), model(snapshot(ours.root))];
    const before = replicas.map(objectsOf);
    const wanted = describeGraph(ours.root);
    const heard = valuesOf(patches(replicas[1]));
    const log = valuesOf(patches(ours.root));
    for (const step of steps) ours.run(step, groups);
    replicas.forEach((replica, i) => {
      const all = [...log.flat(), misfit];
      expect(() => applyPatches(replica, all)).toThrow(`patch ${all.length - 1} at "absent"`);
      expect(describeGraph(replica)).toBe(wanted);
      expect(objectsOf(replica).every((object, j) => object === before[i][j])).toBe(true);
    });
    expect(heard).toEqual([]);
    for (const replica of replicas) {
      applyPatches(replica, log.flat());
      expect(describeGraph(replica)).toBe(describeGraph(ours.root));
    }
  });
});
