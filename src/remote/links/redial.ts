import { reject } from '../../support/arguments';
import type { Settings } from '../options';
import type { Socket } from './channel';
import type { Link, Listener } from './link';
import { isSocket, linkSocket } from './socket';

/** A link over one WebSocket after another. It has opened them, so it also closes them. */
export function linkSockets(dial: () => Socket, listener: Listener, settings: Settings): Link {
  let present: { socket: Socket; link: Link } | null = null;
  let timer: ReturnType<typeof setTimeout> | undefined;

  function open(): void {
    const socket = dial();
    if (!isSocket(socket)) reject('mirror', 'its function to return a WebSocket', socket);
    const inner: Listener = {
      receive: (data) => listener.receive(data),
      opened: () => listener.opened(),
      failed: (error) => listener.failed(error),
      disconnected: () => present?.socket === socket && reconnect(),
    };
    present = { socket, link: linkSocket(socket, inner, settings) };
  }

  function release(): void {
    clearTimeout(timer);
    present?.link.release();
    present?.socket.close();
    present = null;
  }

  function reopen(): void {
    try {
      open();
    } catch (error) {
      reconnect();
      listener.failed(error);
    }
  }

  function reconnect(): void {
    release();
    // At random, so that the readers of a restarted server do not all return at once.
    timer = setTimeout(reopen, settings.heartbeat * (1 - Math.random() / 2));
    listener.disconnected(false);
  }

  open();
  return { send: (text) => present?.link.send(text), reconnect, release };
}
