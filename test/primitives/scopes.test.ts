import { BehaviorSubject, effect, observe, scope, state, Subject } from 'rx-lockstep';
import { hold } from 'rx-lockstep/operators';
import { map, of, throwError } from 'rxjs';
import { reportedBy, thrownBy } from '../support/record';

function watchEveryWay(n, seen) {
  effect(() => seen.push(n.value));
  observe(n, (v) => seen.push(v));
  n.pipe(
    map((v) => seen.push(v)),
    hold(),
  );
  scope(() => observe(n, (v) => seen.push(v)));
}

describe.each<[string, (body: () => void) => () => void]>([
  [
    'unsubscribe()',
    (body) =>
      (
        (made) => () =>
          made.unsubscribe()
      )(scope(body)),
  ],
  [
    'the end of a using block',
    (body) =>
      (
        (made) => () =>
          made[Symbol.dispose]()
      )(scope(body)),
  ],
  [
    'its abort signal',
    (body) => {
      const controller = new AbortController();
      scope(body, { signal: controller.signal });
      return () => controller.abort();
    },
  ],
  [
    'the end of an effect',
    (body) =>
      (
        (made) => () =>
          made.unsubscribe()
      )(effect(body)),
  ],
])('%s', (_, open) => {
  test('ends all that was made inside', () => {
    const n = new BehaviorSubject(0);
    const seen = [];
    const end = open(() => watchEveryWay(n, seen));
    n.next(1);
    end();
    n.next(2);
    expect([seen, n.observed]).toEqual([[0, 0, 0, 0, 1, 1, 1, 1], false]);
  });
});

test('run() owns what is made later, and is refused after the end, when signal aborts', () => {
  const events = new Subject();
  const made = scope(() => {});
  const { signal } = made;
  expect(made.run(() => (observe(events, () => {}), 'result'))).toBe('result');
  expect([events.observed, signal.aborted]).toEqual([true, false]);
  made.unsubscribe();
  expect([events.observed, signal.aborted]).toEqual([false, true]);
  expect(() => made.run(() => {})).toThrow(/run\(\).*ended/);
});

test('a scope whose body throws ends', () => {
  const events = new Subject();
  const body = () => {
    observe(events, () => {});
    throw 'broken';
  };
  expect([thrownBy(() => scope(body)), events.observed]).toEqual(['broken', false]);
});

test('a plain subscribe is not owned, and neither is what its callback makes', () => {
  const [n, events] = [state(0), new Subject()];
  scope(() => n.subscribe(() => observe(events, () => {}))).unsubscribe();
  expect(events.observed).toBe(true);
});

test('onError takes the errors of effects and observers, also from inner scopes', () => {
  const n = state(0);
  const errors = [];
  const failing = (name) => () => {
    if (n.value === 1) throw name;
  };
  const body = () => {
    effect(failing('effect'));
    observe(n, failing('observer'));
    observe(
      throwError(() => 'stream'),
      {},
    );
  };
  scope(() => scope(body), { onError: (error) => errors.push(error) });
  n.value = 1;
  expect(errors).toEqual(['stream', 'observer', 'effect']);
});

test('outside a scope, observe is subscribe', () => {
  const log = [];
  observe(of(1), { next: (v) => log.push(v), complete: () => log.push('complete') });
  expect(log).toEqual([1, 'complete']);
  expect(
    reportedBy(() =>
      observe(
        throwError(() => 'broken'),
        {},
      ),
    ),
  ).toEqual(['broken']);
});

test('what an effect observes gets no value of the write that runs the effect again', () => {
  const n = new BehaviorSubject(0);
  const seen = [];
  effect(() => {
    const own = n.value;
    observe(n, (v) => seen.push(`${own} ${v}`));
  });
  n.next(1);
  expect(seen).toEqual(['0 0', '1 1']);
});
