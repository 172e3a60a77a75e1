// The manual's way to write back over a WebSocket that reconnects.
import { batch, effect, state, StateMap, StateSet } from 'rx-lockstep';
import { expose, mirror } from 'rx-lockstep/remote';
import { WebSocket } from 'ws';

export function serve(server) {
  const [total, done] = [state(0), new StateSet()];
  const apply = (amount, id) =>
    batch(() => {
      total.value += amount;
      done.add(id);
    });
  server.on('connection', async (socket) => {
    expose(socket, { total, done });
    try {
      const { outbox } = await mirror(socket);
      for await (const edits of outbox) {
        for (const [id, edit] of edits) if (!done.has(id)) apply(edit, id);
      }
    } catch (error) {
      console.warn(error); // the client left early, or sent nonsense
    }
  });
}

export async function join(url) {
  const outbox = new StateMap(); // edits by unique id
  const twins = await mirror(() => {
    const socket = new WebSocket(url);
    expose(socket, { outbox });
    return socket;
  });
  effect(() => twins.done.forEach((id) => outbox.delete(id)));
  return { outbox, twins };
}
