// A process with the server and a client of outbox.js. It reports their state, and makes mishaps.
import { once } from 'node:events';
import { effect, state } from 'rx-lockstep';
import { expose } from 'rx-lockstep/remote';
import { WebSocket, WebSocketServer } from 'ws';
import { join, serve } from './outbox.js';

let warnings = 0;
console.warn = () => process.send({ warnings: ++warnings });

const server = new WebSocketServer({ host: '127.0.0.1', port: 0 });
await once(server, 'listening');
serve(server);
const url = `ws://127.0.0.1:${server.address().port}`;
const { outbox, twins } = await join(url);

const drop = () => server.clients.forEach((socket) => socket.terminate());
const MISHAPS = {
  none() {},
  'the edit is lost': drop,
  'its receipt is lost'() {
    for (const socket of server.clients) socket.send = drop;
  },
  'a client leaves at once'() {
    const socket = new WebSocket(url).on('open', () => socket.close());
  },
  'a client has no outbox': () => expose(new WebSocket(url), {}),
  'a client has a number as its outbox': () => expose(new WebSocket(url), { outbox: state(1) }),
};

process.on('message', ({ mishap, amount }) => {
  MISHAPS[mishap]();
  outbox.set(mishap, amount);
});
effect(() => void process.send({ total: twins.total.value, waiting: outbox.size }));
