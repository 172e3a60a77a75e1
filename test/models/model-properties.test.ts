// Random programs run on a model and on a plain twin, which is the oracle.
import fc from 'fast-check';
import { derived, effect, model, patches, snapshot } from 'rx-lockstep';
import { applyPatch, at, define, isContainer, shapeOf } from './replay';
import { groups } from './support';

const KEYS = ['a', 'b', 'c', '1', '__proto__'];
const small = fc.nat(5);
const position = fc.integer({ min: -6, max: 6 });

// `ref` stands for an object that the program has met, whether or not it is still attached.
const { value } = fc.letrec<any>((tie) => ({
  value: fc.oneof(
    { maxDepth: 2 },
    fc.record({ atom: fc.constantFrom(0, 1, 2, -0, NaN, undefined, null) }),
    fc.record({ ref: fc.nat(20) }),
    fc.record({ array: fc.array(fc.option(tie('value'), { freq: 6 }), { maxLength: 4 }) }),
    fc.record({ object: fc.array(fc.tuple(small, tie('value')), { maxLength: 3 }) }),
  ),
}));

const edit = fc.record({
  target: fc.nat(20),
  kind: fc.nat(13),
  key: small,
  numbers: fc.array(position, { minLength: 1, maxLength: 3 }),
  values: fc.array(value, { minLength: 1, maxLength: 3 }),
});

const { step } = fc.letrec<any>((tie) => ({
  step: fc.oneof(
    { maxDepth: 2 },
    { arbitrary: edit, weight: 3 },
    fc.record({
      group: fc.constantFrom('batch', 'commit', 'fail', 'fail'),
      steps: fc.array(tie('step'), { maxLength: 4 }),
    }),
  ),
}));
const program = fc.array(step, { minLength: 4, maxLength: 25 });

const rank = (item) => (isContainer(item) ? 9 : Number(item) || 0);

/** A root, and every object made for it so far. */
class World {
  objects = [];
  root;

  constructor(readonly wrap) {
    const list = { array: [{ atom: 1 }, { object: [[0, { atom: 2 }]] }, { ref: 0 }] };
    this.root = this.make({
      object: [
        [0, list],
        [1, { object: [] }],
        [2, { atom: 0 }],
      ],
    });
    this.root = wrap(this.root);
  }

  make(spec) {
    if ('atom' in spec) return spec.atom;
    if ('ref' in spec) return this.objects[spec.ref % this.objects.length];
    const made = spec.array ? new Array(spec.array.length) : {};
    // Listed first, so that it can hold itself.
    const slot = this.objects.push(made) - 1;
    spec.array?.forEach((item, i) => item && (made[i] = this.make(item)));
    spec.object?.forEach(([key, item]) => define(made, KEYS[key % 5], this.make(item)));
    this.objects[slot] = this.wrap(made);
    return made;
  }

  edit({ target, kind, key, numbers, values }) {
    const object = this.objects[target % this.objects.length];
    const items = values.map((spec) => this.make(spec));
    if (!Array.isArray(object)) {
      const name = KEYS[key % 5];
      if (kind % 3 === 0) return delete object[name];
      if (name === '__proto__' && this.wrap !== model) {
        return void define(object, name, items[0]);
      }
      return void (object[name] = items[0]);
    }
    return [
      () => void (object[key] = items[0]),
      () => delete object[key],
      () => (object.length = key),
      () => object.push(...items),
      () => object.pop(),
      () => object.shift(),
      () => object.unshift(...items),
      () => object.splice(numbers[0]),
      () => object.splice(numbers[0], numbers[1], ...items),
      () => object.reverse(),
      () => object.sort((x, y) => rank(x) - rank(y)),
      () => object.fill(items[0], ...numbers),
      () => object.copyWithin(numbers[0], numbers[1], numbers[2]),
      () => void (object[0] = object.filter((item) => item !== 1)),
    ][kind]();
  }
}

/** Runs a step on the model, and on the twin unless its transaction is going to fail. */
function run(step, ours, twin, afterEdit = () => {}) {
  if (!step.group) {
    const result = shapeOf(ours.edit(step));
    if (twin) expect(result).toBe(shapeOf(twin.edit(step)));
    return afterEdit();
  }
  const fails = step.group === 'fail';
  const body = () => step.steps.forEach((s) => run(s, ours, fails ? null : twin, afterEdit));
  if (!fails) return groups[step.group](body);
  const count = ours.objects.length;
  const before = shapeOf(ours.objects);
  groups.fail(body);
  ours.objects.length = count;
  expect(shapeOf(ours.objects)).toBe(before);
}

const check = (test) =>
  fc.assert(
    fc.property(program, (steps) => void test(steps, new World(model), new World((x) => x))),
    { seed: 5, numRuns: Number(process.env.RUNS ?? 100) },
  );

test('a model and its snapshot equal the plain objects, failed transactions left out', () => {
  check((steps, ours, twin) => {
    for (const step of steps) {
      run(step, ours, twin);
      expect(shapeOf(ours.objects)).toBe(shapeOf(twin.objects));
      expect(shapeOf(snapshot(ours.root))).toBe(shapeOf(twin.root));
    }
  });
});

test.each([0, 1])('replaying the patches of object %i rebuilds it, in one call a turn', (part) => {
  check((steps, ours, twin) => {
    const replica = snapshot(ours.objects[part]);
    let turns = [];
    patches(ours.objects[part]).subscribe((changes) => turns.push(changes));
    for (const step of steps) {
      turns = [];
      run(step, ours, twin);
      expect(turns.length).toBeLessThanOrEqual(step.group === 'fail' ? 0 : 1);
      for (const patch of turns.flat()) {
        const there = at(replica, patch.path);
        if (patch.op === 'splice') {
          const removed = there.slice(patch.index, patch.index + patch.oldValue.length);
          expect(shapeOf(patch.oldValue)).toBe(shapeOf(removed));
        } else if (patch.op !== 'add') expect(shapeOf(patch.oldValue)).toBe(shapeOf(there));
        applyPatch(replica, patch);
      }
      expect(shapeOf(replica)).toBe(shapeOf(twin.objects[part]));
    }
  });
});

const own = (object, key) =>
  key === '__proto__' && !Object.hasOwn(object, key) ? undefined : object[key];

/** Narrow reads of the first objects. An absent key reads differently from an undefined one. */
const READS = [0, 1, 2, 3].flatMap((i) => [
  ...[...KEYS, '0', '3', 'length'].flatMap((key) => [
    {
      read: (w) => own(w.objects[i], key),
      basis: (w) => [own(w.objects[i], key), Object.hasOwn(w.objects[i], key)],
    },
    { read: (w) => Object.hasOwn(w.objects[i], key) },
  ]),
]) as any[];

const nameIn = (world, value) => {
  const index = world.objects.indexOf(value);
  return !isContainer(value)
    ? shapeOf(value)
    : index < 0
      ? shapeOf(value).slice(0, 1)
      : `#${index}`;
};

test('a reader is always fresh, and wakes only if what it read has changed', () => {
  check((steps, ours, twin) => {
    const readers = READS.map(({ read, basis = (w) => [read(w)] }) => {
      const reader = { read, basis, runs: 0, seen: undefined };
      effect(() => {
        reader.runs++;
        reader.seen = read(ours);
      });
      return reader;
    });
    for (const step of steps) {
      const before = readers.map((reader) => ((reader.runs = 0), reader.basis(twin)));
      run(step, ours, twin);
      const changed = (reader, i) => reader.basis(twin).some((v, j) => !Object.is(v, before[i][j]));
      expect(readers.map(({ runs, seen }) => `${runs} ${nameIn(ours, seen)}`).join()).toBe(
        readers.map((r, i) => `${Number(changed(r, i))} ${nameIn(twin, r.read(twin))}`).join(),
      );
    }
  });
});

test('derivations are fresh inside transactions, and as they were after a failed one', () => {
  const views = [
    (w) => shapeOf(w.root),
    (w) => shapeOf(w.wrap === model ? snapshot(w.root) : w.root),
    (w) => Object.keys(w.root).join(),
    (w) => Object.keys(w.objects[1]).join(),
    (w) => [...w.objects[1]].map(rank).join(),
    (w) => w.objects[1].map(rank).join() + w.objects[1].includes(1),
  ];
  check((steps, ours, twin) => {
    const watched = views.map((view) => derived(() => view(ours)));
    let unwatched = [];
    let runs = 0;
    const seen = [];
    watched.forEach((signal, i) => effect(() => void (runs++, (seen[i] = signal.value))));
    const values = (signals) => signals.map((signal) => signal.value);
    for (const step of steps) {
      runs = 0;
      run(step, ours, twin, () => {
        const now = views.map((view) => view(ours));
        expect(values(watched)).toEqual(now);
        // These are first read in mid-transaction, and outlive it.
        if (unwatched.length === 0) unwatched = views.map((view) => derived(() => view(ours)));
        expect(values(unwatched)).toEqual(now);
      });
      const wanted = views.map((view) => view(twin));
      expect(seen).toEqual(wanted);
      if (unwatched.length !== 0) expect(values(unwatched)).toEqual(wanted);
      if (step.group === 'fail') expect(runs).toBe(0);
    }
  });
});
