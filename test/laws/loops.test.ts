// Law 9.
import { BehaviorSubject, derived, effect, state, Subject } from 'rx-lockstep';
import { combineLatest, hold, share } from 'rx-lockstep/operators';
import { record, thrownBy } from '../support/record';

test('a cycle names its nodes, and no others, and heals when it is opened', () => {
  const closed = state(true);
  const aside = derived(() => 1, { name: 'aside' });
  const a = derived(() => aside.value + (closed.value ? b.value : 0), { name: 'a' });
  const b = derived(() => c.value, { name: 'b' });
  const c = derived(() => a.value, { name: 'c' });
  const entry = derived(() => a.value, { name: 'entry' });
  expect(() => entry.value).toThrow('Cycle in derivations: "a" -> "b" -> "c" -> "a".');
  closed.value = false;
  expect([entry.value, b.value]).toEqual([1, 1]);
});

test('a cycle that a write closes reaches the subscribers', () => {
  const closed = state(false);
  const a = derived(() => (closed.value ? b.value : 0), { name: 'a' });
  const b = derived(() => a.value, { name: 'b' });
  const seen = record(b);
  closed.value = true;
  expect(seen[1].error.message).toMatch(/"a" -> "b" -> "a"|"b" -> "a" -> "b"/);
  closed.value = false;
  expect(b.value).toBe(0);
});

test('a derivation that reads itself is named by its function', () => {
  const loop = derived(function total() {
    return loop.value;
  });
  expect(() => loop.value).toThrow('"total" -> "total"');
});

test('an effect may trigger itself 100 times in each turn, and is named at the next', () => {
  const n = state(0);
  effect(() => n.value > 0 && n.value--, { name: 'countdown' });
  n.value = 100;
  n.value = 100;
  expect(n.value).toBe(0);
  expect(() => n.next(102)).toThrow(/Runaway.*"countdown".*100 times/);
  n.value = 3;
  expect(n.value).toBe(0);
});

test('an effect that triggers itself through a stream is stopped', () => {
  const events = new Subject<number>();
  const held = events.pipe(hold(0));
  effect(() => held.value > 0 && events.next(held.value + 1), { name: 'echo' });
  expect(() => events.next(1)).toThrow(/Runaway.*"echo"/);
  events.next(-1);
  expect(held.value).toBe(-1);
});

test.each([
  ['a Subject', () => new Subject<number>(), (n) => n],
  ['a BehaviorSubject', () => new BehaviorSubject(0), (n) => n],
  ['a state', () => state(0), (n) => n],
  ['a diamond', () => new Subject<number>(), (n) => combineLatest([n, n.pipe(share())], (a) => a)],
])('endless feedback through %s ends with a message, and the next write works', (_, make, via) => {
  const n = make();
  let last;
  via(n).subscribe((v) => (last = v) > 0 && n.next(v + 1));
  expect(thrownBy(() => n.next(1))?.message).toMatch(/Runaway.*1,000,000 events/);
  expect(last).toBeGreaterThanOrEqual(1e6);
  n.next(-1);
  expect(last).toBe(-1);
});

test('two subjects that write to each other end with a message', () => {
  const [a, b] = [new Subject(), new Subject()];
  a.subscribe(b);
  b.subscribe(a);
  expect(() => a.next(1)).toThrow(/Runaway/);
});
