import fc from 'fast-check';
import { batch, derived, effect, resource, scope, state, Subject } from 'rx-lockstep';
import { combineLatest, hold, select } from 'rx-lockstep/operators';
import { BehaviorSubject as StockBehaviorSubject, defer, EMPTY, map, of } from 'rxjs';
import { fails, seenBy, valuesOf } from './support';

const settle = () => new Promise((resolve) => setTimeout(resolve));
const show = ({ status, data, error }) => data ?? error?.message ?? status;

function setUp() {
  const id = state(1);
  const loads = [];
  const user = resource(
    () => id.value,
    (id, signal) => new Promise((resolve, reject) => loads.push({ id, signal, resolve, reject })),
  );
  return { id, loads, user };
}

test('screens share a load; an older load is aborted and its answer dropped', async () => {
  const { id, loads, user } = setUp();
  const screens = [valuesOf(user), seenBy(() => user.value)];
  id.value = 2;
  id.value = 3;
  loads[2].resolve('three');
  loads[0].resolve('one');
  loads[1].reject(new Error('aborted'));
  await settle();
  id.value = 4;
  for (const seen of screens) expect(seen.map(show)).toEqual(['loading', 'three', 'loading']);
  expect(loads.map(({ signal }) => signal.aborted)).toEqual([true, true, false, false]);
});

test('it is loading at once in a batch, and loads once when the batch ends', async () => {
  const { id, loads, user } = setUp();
  loads[0].resolve('one');
  await settle();
  batch(() => {
    id.value = 2;
    expect(user.value).toEqual({ status: 'loading', data: undefined, error: undefined });
    id.value = 3;
  });
  expect(loads.map(({ id }) => id)).toEqual([1, 3]);
});

test('a change that is taken back loads nothing', async () => {
  const { id, loads, user } = setUp();
  loads[0].resolve('one');
  await settle();
  const seen = valuesOf(user);
  batch(() => {
    id.value = 2;
    user.value;
    id.value = 1;
  });
  fails(() => {
    id.value = 2;
    user.reload();
    expect(user.value.status).toBe('loading');
  });
  expect([seen.map(show), loads.length]).toEqual([['one'], 1]);
});

test('reload recovers from a failure', async () => {
  const { loads, user } = setUp();
  const seen = valuesOf(user);
  loads[0].reject(new Error('offline'));
  await settle();
  user.reload();
  loads[1].resolve('one');
  await settle();
  expect(seen.map(show)).toEqual(['loading', 'offline', 'loading', 'one']);
});

test('every way to fail is the error status, and none is the end', () => {
  const step = state(0);
  const boom = (message): any => {
    throw new Error(message);
  };
  const loaders = [null, () => boom('load'), () => 5, () => EMPTY, () => of('fine')];
  const seen = valuesOf(
    resource(
      () => loaders[step.value] ?? boom('params'),
      (load) => load(),
    ),
  );
  for (let i = 1; i < 5; i++) step.value = i;
  expect(seen.map(show)).toEqual([
    'params',
    'load',
    expect.stringContaining('resource() expects an Observable'),
    expect.stringContaining('no value'),
    'fine',
  ]);
});

test('a live load is settled with its source, and what the loader reads is untracked', () => {
  const [id, table, other] = [state(0), state(['a', 'b']), state(0)];
  let loads = 0;
  const row = resource(
    () => id.value,
    (id) => (loads++, other.value, table.pipe(map((rows) => rows[id]))),
  );
  const seen = valuesOf(derived(() => `${table.value[id.value]}=${show(row.value)}`));
  table.value = ['c', 'd'];
  id.value = 1;
  other.value++;
  expect([seen, loads]).toEqual([['a=a', 'c=c', 'd=d'], 2]);
});

test('it ends with its scope: aborts, completes, and keeps its value', async () => {
  let made;
  const owner = scope(() => (made = setUp()));
  const { id, loads, user } = made;
  const complete = jest.fn();
  user.subscribe({ complete });
  const seen = seenBy(() => user.value);
  owner.unsubscribe();
  id.value = 2;
  user.reload();
  loads[0].resolve('late');
  await settle();
  user.subscribe({ complete });
  expect([loads.length, loads[0].signal.aborted]).toEqual([1, true]);
  expect(seen.map(show)).toEqual(['loading']);
  expect(complete).toHaveBeenCalledTimes(2);
});

test('a resource that an effect owns does not load for the change that ends it', () => {
  const id = state(1);
  const loads = [];
  effect(() => {
    const made = id.value;
    resource(
      () => id.value,
      (id) => (loads.push([made, id]), of(id)),
    );
  });
  id.value = 2;
  expect(loads).toEqual([
    [1, 1],
    [2, 2],
  ]);
});

test('no reader ever sees data beside other parameters', () => {
  const step = fc.record({ kind: fc.nat(4), n: fc.nat(3) });
  fc.assert(
    fc.property(fc.array(fc.array(step, { maxLength: 3 })), (turns) => {
      const id = state(0);
      const loads = [];
      const pairs = [];
      id.subscribe((n) => loads.length && pairs.push([n, user.value]));
      const user = resource(
        () => id.value,
        (id) => {
          const answers = new Subject<number>();
          loads.push(() => answers.next(id));
          return answers;
        },
      );
      combineLatest([id, user]).subscribe((pair) => pairs.push(pair));
      const read = () => void pairs.push([id.value, user.value]);
      effect(read);
      const perform = ({ kind, n }) => {
        if (kind < 2) id.value = n;
        else if (kind === 2) loads.at(-1 - (n % loads.length))();
        else if (kind === 3) user.reload();
        else fails(() => ((id.value = n), read()));
        read();
      };
      for (const steps of turns) batch(() => steps.forEach(perform));
      loads.at(-1)();
      expect(user.value).toEqual({ status: 'ready', data: id.value, error: undefined });
      expect(pairs.filter(([n, { status, data }]) => status === 'ready' && data !== n)).toEqual([]);
    }),
    { seed: 5, numRuns: 300 },
  );
});

test('bad input is refused', () => {
  expect(() => resource(state(1) as any, of)).toThrow('resource() expects a function that returns');
  expect(() => resource(() => 1, null)).toThrow('a function that loads');
  expect(() => ((setUp().user as any).value = 1)).toThrow('read-only');
});

test('ending it in a failed transaction leaves it as it was before', () => {
  const id = state(1);
  const load = jest.fn((n) => of(n));
  const user = resource(() => id.value, load);
  const seen = valuesOf(user);
  fails(() => ((id.value = 2), user.unsubscribe()));
  id.value = 3;
  expect([show(user.value), seen.map(show), load.mock.calls.length]).toEqual([1, [1], 1]);
});

test.each([
  ['a batch', batch, 3],
  ['a failed transaction', fails, 1],
])('made in %s, it loads at the end, with what was committed', (_, within, committed) => {
  const id = state(1);
  const loads = [];
  let user;
  within(() => {
    id.value = 2;
    user = resource(
      () => id.value,
      (n) => (loads.push(n), of(n)),
    );
    expect([user.value.status, loads]).toEqual(['loading', []]);
    id.value = 3;
  });
  expect([show(user.value), loads]).toEqual([committed, [committed]]);
  id.value = 4;
  expect(show(user.value)).toBe(4);
});

test('made and ended in one batch, it never loads', () => {
  const load = jest.fn(() => of(1));
  batch(() => resource(() => 1, load).unsubscribe());
  expect(load).not.toHaveBeenCalled();
});

test('a bare string and a bare signal each get their cure', () => {
  expect(
    show(
      resource(
        () => 1,
        () => 'abc',
      ).value,
    ),
  ).toContain('Return of(text)');
  expect(() => resource(state(1) as any, of)).toThrow('Pass () => signal.value');
});

describe('options', () => {
  function typeahead(options) {
    const text = state('');
    const loads = [];
    const hits = resource(
      () => text.value || undefined,
      (text, signal) => {
        loads.push({ text, signal, answers: new Subject<string>() });
        return loads.at(-1).answers;
      },
      options,
    );
    const seen = valuesOf(derived(() => `${hits.value.status} ${hits.value.data ?? '-'}`));
    return { text, loads, hits, seen };
  }

  test('without idle, undefined is a parameter like any other', () => {
    expect(typeahead({}).loads.map(({ text }) => text)).toEqual([undefined]);
  });

  test('it is idle while the parameters are undefined, and aborts its load to become so', () => {
    const { text, loads, hits, seen } = typeahead({ idle: true });
    hits.reload();
    text.value = 'a';
    batch(() => {
      text.value = '';
      expect(hits.value.status).toBe('idle');
    });
    loads[0].answers.next('late');
    expect(seen).toEqual(['idle -', 'loading -', 'idle -']);
    expect(loads.map(({ text, signal }) => [text, signal.aborted])).toEqual([['a', true]]);
  });

  test('it keeps its data through any number of loads, but not through a failure or idleness', () => {
    const { text, loads, hits, seen } = typeahead({ idle: true, keepPrevious: true });
    text.value = 'a';
    loads[0].answers.next('A');
    text.value = 'ab';
    text.value = 'abc';
    loads[2].answers.next('ABC');
    hits.reload();
    loads[3].answers.error(new Error('offline'));
    hits.reload();
    loads[4].answers.next('ABC');
    text.value = '';
    text.value = 'b';
    expect(seen.join()).toBe(
      'idle -,loading -,ready A,loading A,ready ABC,loading ABC,error -,loading -,ready ABC,idle -,loading -',
    );
  });

  test('equal parameters load nothing; equals meets no undefined, and its error is a status', () => {
    const query = state<any>(undefined);
    const load = jest.fn(({ page }) => of(page));
    const equals = (a, b) => a.page.toFixed() === b.page.toFixed();
    const rows = resource(() => query.value, load, { idle: true, equals });
    const seen = valuesOf(rows);
    for (const page of [1, 1, 2, null, 3]) query.value = { page };
    rows.reload();
    expect(seen.map(({ status, data }) => data ?? status)).toEqual(['idle', 1, 2, 'error', 3]);
    expect(load).toHaveBeenCalledTimes(4);
  });

  test('bad options are refused', () => {
    expect(() => typeahead({ equals: true })).toThrow('equals to be a function');
    expect(() => typeahead({ idle: () => true })).toThrow('idle to be a boolean');
    expect(() => typeahead(null)).toThrow('an options object');
  });
});

describe('what a load makes', () => {
  test.each([
    ['a load', (make) => (make(), Promise.resolve(1))],
    ['a load that answers at once', (make) => (make(), of(1))],
    ['its input, as it is subscribed', (make) => defer(() => (make(), of(1)))],
  ])('in %s ends with the next load, and with the scope', async (_, load) => {
    const id = state(1);
    const log = [];
    const screen = scope(() =>
      resource(
        () => id.value,
        (made) =>
          load(() =>
            effect(() => {
              log.push(`${made} sees ${id.value}`);
              return () => log.push(`${made} ends`);
            }),
          ),
      ),
    );
    await settle();
    expect(log).toEqual(['1 sees 1']);
    id.value = 2;
    screen.unsubscribe();
    id.value = 3;
    expect(log).toEqual(['1 sees 1', '1 ends', '2 sees 2', '2 ends']);
  });

  test("reports to the resource's scope", () => {
    const [n, onError] = [state(0), jest.fn()];
    const load = () => (effect(() => n.value && JSON.parse('{')), of(1));
    scope(() => resource(() => 1, load), { onError });
    n.value = 1;
    expect(onError.mock.calls.map(([error]) => error.name)).toEqual(['SyntaxError']);
  });
});

describe('a reader that makes what it reads', () => {
  const make = (load) => resource(() => ({}), load);

  test.each<[string, (load) => unknown, number]>([
    ['an effect', (load) => effect(() => make(load).value), 12],
    ['a scope in an effect', (load) => effect(() => scope(() => make(load).value)), 12],
    [
      'an effect, through a derivation',
      (load) => effect(() => make(load).pipe(select(({ status }) => status)).value),
      12,
    ],
    [
      'a derivation',
      (load) => {
        const loaded = derived(() => make(load).value);
        effect(() => loaded.value);
      },
      12,
    ],
    [
      'an effect with a held promise',
      (load) => effect(() => defer(load).pipe(hold(0)).value),
      1002,
    ],
  ])('is stopped with a message: %s', async (_, start, most) => {
    let loads = 0;
    const load = async () => (++loads > 5000 ? new Promise(() => {}) : 'data');
    const errors = [];
    scope(() => start(load), { onError: (error) => errors.push(error) });
    await settle();
    expect(errors.map(String)).toEqual([expect.stringMatching(/Runaway loop: .* outside it/)]);
    expect(loads).toBeLessThanOrEqual(most);
  });

  test('is not stopped if something else wakes it, or if an inner effect turns the page', async () => {
    const [n, page] = [state(0), state(0)];
    const woken = effect(() => (n.value, make(async () => 1).value));
    for (let i = 0; i < 50; i++) n.value++;
    woken.unsubscribe();
    effect(() => {
      if (page.value === 50) return;
      const rows = make(async () => 1);
      effect(() => rows.value.status === 'ready' && page.update((p) => p + 1));
    });
    await settle();
    expect(page.value).toBe(50);
  });

  test('is not stopped while it walks through resources that it keeps', async () => {
    const pages = [];
    const pageAt = (n) => (pages[n] ??= make(async () => n));
    const loaded = derived(() => {
      let n = 0;
      while (n < 50 && pageAt(n).value.status === 'ready') n++;
      return n;
    });
    const seen = valuesOf(loaded);
    await settle();
    expect(seen.at(-1)).toBe(50);
  });

  test('is not stopped while a held stream keeps up with its source', async () => {
    const [events, latest] = [new Subject<number>(), new StockBehaviorSubject(0)];
    let [runs, seen] = [0, 0];
    effect(() => void (events.pipe(hold(-1)).value, runs++));
    effect(() => void (seen = latest.pipe(hold()).value));
    for (let i = 1; i <= 1500; i++) events.next(i);
    for (let i = 1; i <= 1500; i++) latest.next(await i);
    expect([runs, seen]).toEqual([1501, 1500]);
  });
});
