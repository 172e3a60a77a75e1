import * as rx from 'rxjs';
import * as ls from 'rx-lockstep';
import { named, toDot, toMermaid } from 'rx-lockstep/inspect';
import { combineLatest, hold, share, takeUntil } from 'rx-lockstep/operators';
import { HOSTILE } from './support';

const { derived, effect, state, Subject } = ls;
const decode = (label) => label.replace(/#(\d+);/g, (_, code) => String.fromCodePoint(code));

/** The edges of a diagram, by the names of their ends. */
function edgesAround(node) {
  const text = toMermaid(node);
  const labels = new Map(
    [...text.matchAll(/(n\d+)\["(.*)"\]/g)].map(([, id, label]) => [id, label]),
  );
  const name = (id) => decode(labels.get(id)).replace(/^.*: /, '');
  return [...text.matchAll(/(n\d+) (\S+>) (n\d+)/g)]
    .map(([, from, arrow, to]) => `${name(from)} ${arrow} ${name(to)}`)
    .sort();
}

test('draws the same pipeline from either end, and not its bystanders', () => {
  const a = new ls.BehaviorSubject(1).pipe(named('a'));
  const b = derived(() => a.value, { name: 'b' });
  const stop = named('stop')(new Subject());
  const left = a.pipe(rx.map(String), share(), named('left'));
  const held = combineLatest([left, b]).pipe(
    rx.map(String),
    takeUntil(stop),
    hold(),
    named('held'),
  );
  const draw = effect(() => held.value, { name: 'draw' });
  const edges = [
    'a --> b',
    'a --> share',
    'b --> combineLatest',
    'combineLatest --> takeUntil',
    'held --> draw',
    'left --> combineLatest',
    'share --> left',
    'takeUntil --> held',
  ];
  expect(edgesAround(a)).toEqual(edges);
  stop.subscribe();
  expect(edgesAround(draw)).toEqual([...edges, 'stop --> takeUntil'].sort());
  held.unsubscribe();
  expect(edgesAround(a)).toEqual([]);
});

test('draws collections and models as one node each, flows, and writes by hand', () => {
  const list = named('list')(new ls.StateList([1]));
  const user = named('user')(ls.model({ age: 1 }));
  const view = list.map((x) => x * user.age);
  const size = derived(() => view.get(0), { name: 'first' });
  const copy = state(0, { name: 'copy' });
  size.subscribe((value) => copy.next(value));
  const flow = ls.reactor(function* wait(self) {
    yield* self.next(copy);
  });
  const rest = [
    'copy --> wait',
    'first --> subscriber',
    'list --> map view',
    'map view --> first',
    'subscriber -.-> copy',
  ];
  expect(edgesAround(list)).toEqual(rest);
  expect(edgesAround(size)).toEqual([...rest, 'user --> map view'].sort());
  expect(edgesAround(flow)).toEqual(['copy --> wait']);
});

test('draws the nearest part of a huge graph', () => {
  const a = state(0);
  for (let i = 0; i < 5000; i++) a.subscribe();
  expect(edgesAround(a)).toHaveLength(149);
  expect(toDot(a)).toContain('only the nearest 150 nodes');
});

test.each(HOSTILE)('keeps the name %j text', (name) => {
  const node = state(0, { name });
  const shown = `state: ${name.replace(/[\n\r\u2028]/g, ' ')}`;
  const [, label] = /^flowchart LR\n {2}n1\["(state:(?:[\w .,]|#\d+;)*)"\]\n[^\n]*$/.exec(
    toMermaid(node),
  );
  expect(decode(label)).toBe(shown);
  const [, quoted] = /\n {2}n1 \[label=("(?:[^"\\\n]|\\["\\])*")\];\n/.exec(toDot(node));
  expect(JSON.parse(quoted).replaceAll('&amp;', '&')).toBe(shown);
});

test('named passes on values, errors and the unsubscription', () => {
  const seen = [];
  const source = rx.concat(
    rx.of(1),
    rx.throwError(() => 'no'),
  );
  source.pipe(named('x')).subscribe({ next: (v) => seen.push(v), error: (e) => seen.push(e) });
  rx.range(1, 1e9)
    .pipe(named('y'), rx.take(1))
    .subscribe((v) => seen.push(v));
  expect(seen).toEqual([1, 'no', 1]);
});
