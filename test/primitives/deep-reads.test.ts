import {
  derived,
  effect,
  state,
  StateList,
  transaction,
  untracked,
  type Signal,
  type State,
} from 'rx-lockstep';

const SIZE = 20_000;

/** Calls `fn` from this many frames further down. */
const nested = (frames: number, fn: () => number): number =>
  frames === 0 ? fn() : nested(frames - 1, fn) + 0;

const caught = (fn: () => number): number => {
  try {
    return fn();
  } catch {
    return NaN;
  }
};

function column(formula, size = SIZE) {
  const step = state(1);
  const cells: Signal<number>[] = [state(0)];
  const counts = { runs: 0 };
  for (let i = 0; i < size; i++) {
    cells.push(derived(() => (counts.runs++, formula(step, cells[i], cells[i - 1] ?? cells[0]))));
  }
  return { step, cells, last: cells[size], counts };
}

const sum = (step, previous) => step.value + previous.value;

describe.each([
  ['a sum', sum],
  ['the cell before, first', (step, previous) => previous.value + step.value],
  ['a peek', (step, previous) => step.value + previous.peek()],
  ['an untracked read', (step, previous) => step.value + untracked(() => previous.value)],
  ['a deep formula', (step, previous) => nested(15, () => sum(step, previous))],
  ['a formula that catches errors', (step, previous) => caught(() => sum(step, previous))],
  [
    'two cells, each in its own try',
    (step, a, b) => Math.max(...[a, b].map((cell) => caught(() => cell.value))) + step.value,
  ],
])('a column of 20,000 that nobody has read, each cell %s', (_, formula) => {
  test('is read from its end, with two runs for each cell at most', () => {
    const { step, cells, last, counts } = column(formula);
    expect(last.value).toBe(SIZE);
    expect(counts.runs).toBeLessThanOrEqual(2 * SIZE);
    step.value = 2;
    expect(cells.filter((cell, i) => cell.value !== 2 * i)).toEqual([]);
  });

  test('is watched from its end', () => {
    const { step, last } = column(formula);
    const seen = [];
    effect(() => void seen.push(last.value));
    step.value = 2;
    expect(seen).toEqual([SIZE, 2 * SIZE]);
  });
});

describe.each([
  ['peek', (cell) => cell.peek()],
  ['untracked', (cell) => untracked(() => cell.value)],
])('a column of 20,000 whose cells read each other with %s', (_, look) => {
  test('is read from its end again after a write', () => {
    const { step, last } = column((step, previous) => step.value + look(previous));
    expect(last.peek()).toBe(SIZE);
    step.value = 2;
    expect(last.peek()).toBe(2 * SIZE);
  });

  test.each([200, SIZE])('has no cell that follows another, among %i', (size) => {
    const { cells, last, counts } = column((_, previous) => look(previous) + 1, size);
    effect(() => void last.value);
    counts.runs = 0;
    (cells[0] as State<number>).value = 5;
    expect(cells.slice(1).filter((cell, i) => cell.value !== i + 1)).toEqual([]);
    expect(counts.runs).toBe(0);
  });

  test('follows a source that it reads both ways', () => {
    const both = (step, previous) => look(previous) + look(step) * 0 + step.value;
    const { step, last } = column(both);
    expect(last.value).toBe(SIZE);
    step.value = 2;
    expect(last.value).toBe(2 * SIZE);
  });

  test('passes on an overflow that no room would cure', () => {
    const endless = (step, previous, before) =>
      look(previous) + (previous === before ? nested(Infinity, () => 0) : step.value);
    expect(() => column(endless).last.value).toThrow('Maximum call stack');
  });
});

test('a column that fits on the stack runs each cell once', () => {
  const { last, counts } = column(sum, 600);
  expect([last.value, counts.runs]).toEqual([600, 600]);
});

test('cells whose bodies take most of the stack between them', () => {
  const { last } = column((step, previous) => nested(300, () => sum(step, previous)), 500);
  expect(last.value).toBe(500);
});

test('cells that have values, and begin to read each other', () => {
  const linked = state(false);
  const { last, cells } = column((step, previous) => (linked.value ? sum(step, previous) : 0));
  for (const cell of cells) cell.value;
  const seen = [];
  last.subscribe((value) => seen.push(value));
  linked.value = true;
  expect(seen).toEqual([0, SIZE]);
});

test('cells that are made when they are first asked for', () => {
  const cells = new Map<number, Signal<number>>();
  const cell = (n: number) => {
    if (!cells.has(n))
      cells.set(
        n,
        derived(() => (n === 0 ? 0 : cell(n - 1).value + 1)),
      );
    return cells.get(n);
  };
  expect(cell(SIZE).value).toBe(SIZE);
});

test('first read by a subscription, untracked, in a failed transaction, and by a view', () => {
  const seen = [];
  column(sum).last.subscribe((value) => seen.push(value));
  const hidden = column(sum).last;
  seen.push(derived(() => untracked(() => hidden.value)).value);
  const { step, last } = column(sum);
  const fail = () => {
    step.value = 3;
    throw new Error(`read ${last.value}`);
  };
  expect(() => transaction(fail)).toThrow(`read ${3 * SIZE}`);
  seen.push(last.value);
  const [far, other] = [state(false), column(sum).last];
  const view = new StateList([0]).map(() => (far.value ? other.value : 0));
  view.peek();
  far.value = true;
  expect([...seen, ...view]).toEqual([SIZE, SIZE, SIZE, SIZE]);
});

test('an error at the far end reaches the reader, and is recovered from', () => {
  const { step, last } = column((step, previous) => previous.value + step.value.valueOf());
  step.value = null;
  expect(() => last.value).toThrow(TypeError);
  step.value = 1;
  expect(last.value).toBe(SIZE);
});

test('a cycle of 20,000 is named as one', () => {
  const cells = Array.from({ length: SIZE }, (_, i) => derived(() => cells[(i + 1) % SIZE].value));
  expect(() => cells[0].value).toThrow('Cycle in derivations');
});

test('an overflow that no room would cure is thrown, can be caught, and is not kept', () => {
  let frames = Infinity;
  const n = state(1);
  const endless = derived(() => n.value + nested(frames, () => 0));
  const [plain, guarded] = [
    derived(() => endless.value),
    derived(() => caught(() => endless.value)),
  ];
  expect(() => plain.value).toThrow('Maximum call stack');
  expect(guarded.value).toBeNaN();
  frames = 0;
  expect([guarded.value, plain.value]).toEqual([1, 1]);
});

test('a chain that each run makes anew ends with the overflow', () => {
  const cell = (n: number) => derived(() => (n === 0 ? 0 : cell(n - 1).value + 1));
  expect(() => cell(SIZE).value).toThrow('Maximum call stack');
  expect(cell(10).value).toBe(10);
});

test('any other RangeError is kept like any error', () => {
  const fail = jest.fn(() => (1).toFixed(-1));
  const failing = derived(fail);
  for (let i = 0; i < 2; i++) expect(() => derived(() => failing.value).value).toThrow(RangeError);
  expect(fail).toHaveBeenCalledTimes(1);
});
