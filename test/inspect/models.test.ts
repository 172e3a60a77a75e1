import { bus, effect, link, property, resource, state, StateList, Subject } from 'rx-lockstep';
import { named, toDot, why } from 'rx-lockstep/inspect';
import { NEVER, of } from 'rxjs';
import { lines, record } from './support';

function edges(node) {
  const dot = toDot(node);
  const label = (id) => new RegExp(`${id} \\[label="(.*)"`).exec(dot)[1];
  return [...dot.matchAll(/(n\d+) -> (n\d+)/g)]
    .map(([, a, b]) => `${label(a)} > ${label(b)}`)
    .sort();
}
const chain = (node) => why(node).map(({ node }) => `${node.kind} ${node.name}`.trim());

test('a resource is one node', () => {
  const recording = record();
  const id = state(1, { name: 'id' });
  const answers = named('answers')(new Subject());
  const user = resource(
    () => id.value,
    function fetchUser() {
      return answers;
    },
  );
  const render = effect(() => user.value, { name: 'render' });
  id.value = 2;
  answers.next('a');
  expect(chain(render)).toEqual(['effect render', 'resource fetchUser', 'subject answers']);
  id.value = 3;
  expect(chain(render)).toEqual(['effect render', 'resource fetchUser', 'state id']);
  answers.next('b');
  user.reload();
  expect(lines(why(render)).at(-1)).toBe('because resource "fetchUser" was written: reload()');
  expect(edges(user)).toEqual([
    'resource: fetchUser > effect: render',
    'state: id > resource: fetchUser',
    'subject: answers > resource: fetchUser',
  ]);
  expect(edges(id)).toEqual(edges(user).slice(0, 2));
  user.unsubscribe();
  const names = recording.turns.flatMap(({ steps }) => steps.map(({ node }) => node.name));
  expect(new Set(names)).toEqual(new Set(['fetchUser', 'render', 'id', 'answers']));
});

test('a load that answers at once follows from the write of its parameters', () => {
  record();
  const id = state(1, { name: 'id' });
  const user = resource(
    () => id.value,
    (n) => of(n),
  );
  const render = effect(() => user.value, { name: 'render' });
  id.value = 2;
  expect(chain(render)).toEqual(['effect render', 'resource', 'state id']);
});

test('a property goes by its key', () => {
  record();
  const player = { volume: 1 };
  const volume = property(player, 'volume');
  const render = effect(() => volume.value, { name: 'render' });
  player.volume = 2;
  expect(lines(why(render))[1]).toBe('because property "volume" was written: 1 → 2');
  expect(edges(volume)).toEqual(['property: volume > effect: render']);
});

test('a link leads from one state to the other', () => {
  record();
  const [x, y] = [state(1, { name: 'x' }), state('', { name: 'y' })];
  const tie = link(x, y, { to: String, from: Number });
  x.value = 2;
  expect(chain(y)).toEqual(['state y', 'link', 'state x']);
  expect(edges(x)).toEqual([
    'link > state: x',
    'link > state: y',
    'state: x > link',
    'state: y > link',
  ]);
  tie.unsubscribe();
  expect(edges(x)).toEqual([]);
});

test('views and the keys of a bus are drawn', () => {
  const list = new StateList([1]);
  const view = list.filter(Boolean).map(String);
  effect(() => view.length, { name: 'count' });
  expect(edges(list)).toEqual([
    'collection: StateList > collection: filter view',
    'collection: filter view > collection: map view',
    'collection: map view > effect: count',
  ]);
  expect(edges(view)).toEqual(edges(list));
  record();
  const events = bus<{ a: number }>();
  events.on('a').subscribe();
  events.emit('a', 1);
  expect(edges(events.asReadonly())).toEqual(['bus > subject: a', 'subject: a > subscriber']);
  expect(chain(events)).toEqual(['subject a']);
});

test('what is still subscribed is listed as what was made', () => {
  const recording = record();
  resource(
    () => 1,
    () => NEVER,
  ).subscribe();
  property({ a: 1 }, 'a', { poll: NEVER });
  const view = new StateList([1]).map(String);
  view.subscribe();
  view.deltas.subscribe();
  expect(recording.subscribed().map(({ what }) => what)).toEqual([
    'a resource',
    'a subscription to a resource',
    'a property "a"',
    'a subscription to a collection "map view"',
    'a subscription to a collection "map view"',
  ]);
});
