// A process that serves a path, its box and its points as events, and draws when it is told to.
import { connect } from 'nats';
import { batch, state, StateList, Subject } from 'rx-lockstep';
import { bounds } from 'rx-lockstep/operators';
import { expose, mirror } from 'rx-lockstep/remote';
import { WebSocketServer } from 'ws';

const { transport, port, name, maxBacklog } = JSON.parse(process.argv[2]);
const path = new StateList([{ x: 0, y: 0 }]);
const sources = {
  name: state(name),
  note: state(''),
  path,
  box: path.pipe(bounds()),
  added: new Subject(),
};
const options = { maxBacklog, onError: ({ message }) => process.send({ error: message }) };
let sockets = [];

function draw(count) {
  for (let i = 0; i < count; i++) {
    batch(() => {
      sources.added.next(path.length);
      path.push({ x: path.length, y: 0 });
    });
  }
}

process.on('message', ({ points = 0, notes = 0, noteLength }) => {
  draw(points);
  for (let i = 0; i < notes; i++) sources.note.value = String(i % 10).repeat(noteLength);
  const buffered = Math.max(0, ...[...sockets].map((socket) => socket.bufferedAmount));
  process.send({ length: path.length, buffered });
});

if (transport === 'nats') {
  const nats = await connect({
    servers: `127.0.0.1:${port}`,
    reconnectTimeWait: 50,
    maxReconnectAttempts: -1,
  });
  expose({ nats, subject: 'drawing' }, sources, options);
  process.send({ port });
} else {
  const server = new WebSocketServer({ host: '127.0.0.1', port });
  sockets = server.clients;
  server.on('listening', () => process.send({ port: server.address().port }));
  server.on('connection', (socket) => {
    expose(socket, sources, options);
    mirror(socket, options).then(
      ({ requests }) => {
        requests.subscribe(draw);
        process.send({ hearsRequests: true });
      },
      // The reader has left before its first snapshot.
      () => {},
    );
  });
}
