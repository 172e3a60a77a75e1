import { batch, derived, derivedState, link, state } from 'rx-lockstep';
import { combineLatest } from 'rx-lockstep/operators';
import { fails, seenBy, valuesOf } from '../models/support';

test('it can be written, and starts again in the turn in which its source changes', () => {
  const options = state(['a', 'b']);
  const chosen = derivedState(() => options.value[0]);
  const pairs = valuesOf(combineLatest([options, chosen], (all, one) => `${all.join('')} ${one}`));
  chosen.value = 'b';
  options.value = ['c', 'd'];
  chosen.update((one) => `${one}!`);
  batch(() => {
    options.value = ['c'];
    expect(chosen.value).toBe('c');
  });
  expect(pairs).toEqual(['ab a', 'ab b', 'cd c', 'cd c!', 'c c']);
});

test('a write counts if it follows the change, even when nobody has read in between', () => {
  const n = state(1);
  const copy = derivedState(() => n.value);
  copy.value = 10;
  n.value = 2;
  expect(copy.value).toBe(2);
  batch(() => ((n.value = 3), (copy.value = 30)));
  expect(copy.asReadonly().value).toBe(30);
});

test('with a source, only its result resets; reset gets the previous value, untracked', () => {
  const [user, other] = [state({ id: 1, name: 'a' }), state(0)];
  const notes = derivedState(
    () => user.value.id,
    (id, previous: string | undefined) => `${previous ?? ''}${id + other.value}`,
  );
  const seen = seenBy(() => notes.value);
  notes.value = 'x';
  user.value = { id: 1, name: 'b' };
  other.value = 1;
  user.value = { id: 2, name: 'b' };
  user.value = { id: 3, name: 'b' };
  expect(seen).toEqual(['1', 'x', 'x3', 'x34']);
});

test('a failed transaction takes back a write and a reset', () => {
  const n = state(1);
  const copy = derivedState(() => n.value);
  copy.value = 5;
  const seen = valuesOf(copy);
  fails(() => ((n.value = 2), expect(copy.value).toBe(2), (copy.value = 9)));
  expect([copy.value, seen]).toEqual([5, [5]]);
});

test('an error is thrown on reads until a write or a change; an equal write is ignored', () => {
  const text = state('{');
  const parsed = derivedState(() => JSON.parse(text.value), { equals: (a, b) => a.id === b.id });
  expect(() => parsed.value).toThrow(SyntaxError);
  const first = (parsed.value = { id: 1 });
  parsed.value = { id: 1 };
  expect(parsed.value).toBe(first);
  text.value = '{"id":2}';
  expect(derived(() => parsed.value.id).value).toBe(2);
});

test('it is a state to link, and refuses bad input', () => {
  const [n, text] = [derivedState(() => 1), state('')];
  link(n, text, { to: String, from: Number });
  text.value = '2';
  n.value++;
  expect(text.value).toBe('3');
  expect(() => derivedState(1 as any)).toThrow('derivedState() expects a function');
  expect(() => derivedState(() => 1, 2 as any)).toThrow('an options object');
});
