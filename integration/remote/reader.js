// A process that mirrors server.js, judges each pair of path and box, and reports what it has seen.
import { connect } from 'nats';
import { effect, Subject } from 'rx-lockstep';
import { combineLatest } from 'rx-lockstep/operators';
import { expose, mirror } from 'rx-lockstep/remote';
import { WebSocket } from 'ws';

const { transport, port } = JSON.parse(process.argv[2]);
const requests = new Subject();
const seen = { wrong: 0, events: 0, gaps: [], errors: [] };

function dial() {
  const socket = new WebSocket(`ws://127.0.0.1:${port}`);
  expose(socket, { requests });
  return socket;
}

const settings = { servers: `127.0.0.1:${port}`, reconnectTimeWait: 50, maxReconnectAttempts: -1 };
const nats = transport === 'nats' ? await connect(settings) : null;
const { name, note, path, box, added, connection } = await mirror(
  nats ? { nats, subject: 'drawing' } : dial,
  { heartbeat: 250, onError: ({ message }) => seen.errors.push(message) },
);

process.on('message', ({ points }) => (points ? requests.next(points) : nats.close()));
added.subscribe(() => seen.events++);
added.gaps.subscribe((missed) => seen.gaps.push(missed ?? 'unknown'));
combineLatest([path, box]).subscribe(([points, { width }]) => {
  if (points.at(-1).x !== width) seen.wrong++;
});
effect(() => {
  if (path.length - 1 !== box.value.width) seen.wrong++;
  const shown = { name: name.value, length: path.length, noteLength: note.value.length };
  process.send({ ...seen, ...shown, connection: connection.value });
});
