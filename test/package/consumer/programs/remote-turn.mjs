// The build shortens property names, and none of them may be a field of a message.
import { batch, model, state, StateList, Subject } from 'rx-lockstep';
import { expose, mirror } from 'rx-lockstep/remote';
import { log } from './log.mjs';

const { port1, port2 } = new MessageChannel();
const sources = { n: state(0), list: new StateList(), board: model({}), done: new Subject() };
port2.addEventListener('message', ({ data }) => {
  const message = JSON.parse(data);
  if (message.type === 'snapshot') log(Object.keys(message).join());
});
expose(port1, sources);

const { n, list, board, done } = await mirror(port2);
done.subscribe(() => {
  log([n.value, list.value, board.title]);
  port1.close();
});
batch(() => {
  sources.done.next();
  sources.n.value = 1;
  sources.list.push(2);
  sources.board.title = 'a';
});
