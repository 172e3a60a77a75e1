import { Worker as NodeWorker } from 'node:worker_threads';
import {
  derived,
  model,
  state,
  StateList,
  StateMap,
  StateSet,
  Subject,
  type ListView,
  type Signal,
} from 'rx-lockstep';
import { bounds, combineLatest, type Box, type Point } from 'rx-lockstep/operators';
import { expose, mirror, type Channel, type Mirror } from 'rx-lockstep/remote';
import { BehaviorSubject, type ObservedValueOf } from 'rxjs';
import { exactly } from './same';

const sources = {
  count: state(0),
  label: derived(() => 'a'),
  stock: new BehaviorSubject(true),
  clicks: new Subject<Point>(),
  path: new StateList<Point>(),
  scores: new StateMap<string, number>(),
  chosen: new StateSet<number>(),
  board: model({ cards: [{ title: 'a' }] }),
};

export const channels: Channel[] = [
  new MessageChannel().port1,
  new Worker('a.js'),
  new NodeWorker('a.js'),
  new WebSocket('ws://localhost'),
  self,
];

using _serving = expose(channels[0], sources, { maxBacklog: 1000 });
// @ts-expect-error A number is no source.
expose(channels[0], { count: 1 });
// @ts-expect-error The name is the mirror's own.
expose(channels[0], { connection: state(0) });
// @ts-expect-error Only a mirror reconnects.
expose(() => new WebSocket('ws://localhost'), sources);

using twins = await mirror<typeof sources>(() => new WebSocket('ws://localhost'));
exactly<Mirror<typeof sources>>()(twins);
exactly<Signal<number>>()(twins.count);
exactly<Signal<string>>()(twins.label);
exactly<Signal<boolean>>()(twins.stock);
exactly<ListView<Point>>()(twins.path);
exactly<Signal<Box | undefined>>()(twins.path.pipe(bounds()));
exactly<number | undefined>()(twins.scores.get('a'));
exactly<boolean>()(twins.chosen.has(1));
exactly<string>()(twins.board.cards[0].title);
exactly<'live' | 'stale' | 'closed'>()(twins.connection.value);
twins.clicks.gaps.subscribe((missed) => exactly<number | undefined>()(missed));
for (const entry of twins.scores) exactly<[string, number]>()(entry);

export const joined = combineLatest([twins.clicks, twins.scores, twins.chosen]);
declare const triple: ObservedValueOf<typeof joined>;
exactly<[Point, ReadonlyMap<string, number>, ReadonlySet<number>]>()(triple);

// @ts-expect-error Twins are read-only.
twins.count.value = 1;
// @ts-expect-error Twins are read-only.
twins.clicks.next({ x: 0, y: 0 });
// @ts-expect-error Twins are read-only.
twins.path.push({ x: 0, y: 0 });
// @ts-expect-error Twins are read-only.
twins.scores.set('a', 1);
// @ts-expect-error Twins are read-only.
twins.chosen.add(1);
// @ts-expect-error Twins are read-only.
twins.board.cards[0].title = 'b';
// @ts-expect-error It was not exposed.
twins.secret;
