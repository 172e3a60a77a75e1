import {
  BehaviorSubject,
  applyPatches,
  bus,
  frozenSnapshot,
  listView,
  optimistic,
  trackable,
  undoable,
  type ListView,
  type Resource,
  derived,
  fromListener,
  link,
  model,
  patches,
  property,
  resource,
  snapshot,
  state,
  type Signal,
  type Stream,
} from 'rx-lockstep';
import { exactly } from './same';

const house = model({ floors: [{ open: false }] });
exactly<{ floors: { open: boolean }[] }>()(snapshot(house));
patches(house).subscribe(([patch]) => {
  if (patch.op === 'splice') exactly<number>()(patch.index);
  // @ts-expect-error Only a splice has an index.
  else patch.index;
});
// @ts-expect-error A model is an object.
model(1);

const zoom: Signal<number> = property({ zoom: 1 }, 'zoom');
// @ts-expect-error There is no such key.
property({ zoom: 1 }, 'pan');
// @ts-expect-error Write to the object.
property({ zoom: 1 }, 'zoom').value = 2;

link(state(1), new BehaviorSubject(''), { to: (n) => n.toFixed(), from: (text) => text.length });
// @ts-expect-error `to` must give the type of b.
link(state(1), state(''), { to: (n) => n, from: Number });
const fixed = derived(() => '');
// @ts-expect-error A derivation cannot be written.
link(state(1), fixed, { to: String, from: Number });

const label = resource(
  () => zoom.value,
  async (level, signal) => level.toFixed(Number(signal.aborted)),
).value;
exactly<string | undefined>()(label.data);
if (label.status === 'ready') exactly<string>()(label.data);
if (label.status === 'loading') exactly<undefined>()(label.data);

interface Events {
  moved: { x: number };
  named: string;
  closed: void;
}
const events = bus<Events>();
events.emit('moved', { x: 1 });
events.emit('closed');
exactly<Stream<string>>()(events.asReadonly().on('named'));
// @ts-expect-error The payload is missing.
events.emit('moved');
// @ts-expect-error The payload is that of another key.
events.emit('moved', 'text');
// @ts-expect-error The key may be either, and the payload fits only one.
events.emit('moved' as 'moved' | 'named', 'text');
// @ts-expect-error There is no such key.
events.on('opened');
// @ts-expect-error A view cannot emit.
events.asReadonly().emit('closed');

interface Listener {
  id: number;
  onOpen(): void;
  onPrice?(price: number): void;
  onTrade(symbol: string, size: number): void;
  onClose(reason?: string): void;
  onError(code: number, text?: string): void;
}
const client = fromListener<Listener>(
  (listener) => exactly<Listener>()(listener),
  () => {},
);
exactly<Stream<void>>()(client.onOpen);
exactly<Stream<number>>()(client.onPrice);
exactly<Stream<[symbol: string, size: number]>>()(client.onTrade);
exactly<Stream<string | undefined>>()(client.onClose);
exactly<Stream<number | [code: number, text?: string]>>()(client.onError);
// @ts-expect-error It is no callback.
client.id;

const text = state<string | undefined>('');
const hits = resource(
  () => text.value,
  async (query) => [query.length],
  { idle: true, keepPrevious: true, equals: (a, b) => a.trim() === b.trim() },
).value;
exactly<'idle' | 'loading' | 'ready' | 'error'>()(hits.status);
if (hits.status === 'loading') exactly<number[] | undefined>()(hits.data);
const page = resource(
  () => ({ n: 1 }),
  async ({ n }) => n,
  { equals: (a, b) => a.n === b.n },
);
exactly<Resource<number>>()(page);
exactly<'loading' | 'ready' | 'error'>()(page.value.status);
const kept = resource(
  () => 1,
  async (n) => n,
  { keepPrevious: true },
).value;
if (kept.status === 'loading') exactly<number | undefined>()(kept.data);

const history = undoable(house, { limit: 10 });
exactly<Signal<boolean>>()(history.canUndo);
exactly<boolean>()(history.redo());
exactly<() => void>()(optimistic(() => house.floors.pop()));
patches(house).subscribe((changes) => applyPatches(house, changes));
exactly<ListView<{ open: boolean }>>()(
  listView(() => house.floors)
    .groupBy(({ open }) => open)
    .get(true),
);
const still = frozenSnapshot(model({ tags: new Set(['a']), list: [{ at: new Date() }] }));
exactly<ReadonlySet<string>>()(still.tags);
exactly<Date>()(still.list[0].at);
// @ts-expect-error It is frozen.
still.list[0].at = new Date();
class Card {
  constructor(public title: string) {}
}
exactly<typeof Card>()(trackable(Card));
