import { isObject } from '../../models/plain';
import { reject } from '../../support/arguments';
import type { Settings } from '../options';
import type { Channel, NatsChannel, Port } from './channel';
import type { Link, Listener } from './link';
import { linkNats } from './nats';
import { linkPort } from './port';
import { isSocket, linkSocket } from './socket';

export function openLink(
  caller: 'expose' | 'mirror',
  channel: Channel,
  listener: Listener,
  settings: Settings,
): Link {
  const given: unknown = channel;
  if (isObject(given)) {
    if (given.window === given) {
      throw new TypeError(
        `${caller}() takes no window, as any page can post to one. Hand over a MessagePort instead.`,
      );
    }
    if (typeof given.postMessage === 'function' && (given.on ?? given.addEventListener)) {
      return linkPort(channel as Port, listener);
    }
    if (isSocket(channel)) return linkSocket(channel, listener, settings);
    if (isObject(given.nats) && typeof given.nats.publish === 'function') {
      return linkNats(caller, channel as NatsChannel, listener, settings);
    }
  }
  return reject(caller, 'a MessagePort, a Worker, a WebSocket or { nats, subject }', channel);
}
