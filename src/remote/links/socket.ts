import type { Settings } from '../options';
import type { Socket } from './channel';
import { listen, type Link, type Listener } from './link';

const OPEN = 1;

const ignore = (): void => {};

export function isSocket(channel: unknown): channel is Socket {
  const { send, addEventListener, readyState } = (channel ?? {}) as Partial<WebSocket>;
  return typeof send === 'function' && addEventListener !== undefined && readyState !== undefined;
}

export function linkSocket(socket: Socket, listener: Listener, { maxBacklog }: Settings): Link {
  const close = (): void => listener.disconnected(true);
  const release = listen(socket, 'addEventListener', 'removeEventListener', {
    message: ({ data }: MessageEvent) => listener.receive(data),
    open: () => listener.opened(),
    close,
  });
  // `ws` throws an error that nobody listens to, also after a release. A close follows each.
  (socket as WebSocket).addEventListener('error', ignore);
  if (socket.readyState > OPEN) queueMicrotask(close);
  return {
    send(text) {
      if (socket.readyState === OPEN && socket.bufferedAmount <= maxBacklog) socket.send(text);
    },
    release,
  };
}
