import type { Port } from './channel';
import { listen, type Link, type Listener } from './link';

export function linkPort(port: Port, listener: Listener): Link {
  const close = (): void => listener.disconnected(true);
  // Node's Worker has no `addEventListener`, and on its ports `on` spares an event object.
  const release =
    'on' in port
      ? listen(port, 'on', 'off', { message: (data) => listener.receive(data), close, exit: close })
      : listen(port, 'addEventListener', 'removeEventListener', {
          message: ({ data }: MessageEvent) => listener.receive(data),
          close,
        });
  (port as Partial<MessagePort>).start?.();
  return { send: (text) => port.postMessage(text), release };
}
