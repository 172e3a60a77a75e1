import { Subscription } from 'rxjs';
import { dispose } from '../engine/core/dispose';
import { currentOwner } from '../engine/core/owner';
import type { Channel, Socket } from './links/channel';
import type { Link, Listener } from './links/link';
import { openLink } from './links/open-link';
import { linkSockets } from './links/redial';
import { settingsOf, type MirrorOptions } from './options';
import { endLoopsWith } from './read/loops';
import { Reader } from './read/reader';
import type { Mirror } from './types';

/**
 * Waits for an `expose` at the channel's other end, and gives read-only twins of its sources. Each
 * turn there arrives as one turn here. Given a function that opens a WebSocket, it reconnects.
 *
 * @example
 * const { path, box } = await mirror<{ path: StateList<Point>; box: Signal<Box> }>(worker);
 * effect(() => draw(path.value, box.value));
 */
export function mirror<T extends object>(
  channel: Channel | (() => Socket),
  options: MirrorOptions = {},
): Promise<Mirror<T>> {
  return new Promise((resolve, reject) => {
    const settings = settingsOf('mirror', options);
    const { signal } = options;
    if (signal?.aborted) return reject(signal.reason);

    const open = (listener: Listener): Link =>
      typeof channel === 'function'
        ? linkSockets(channel, listener, settings)
        : openLink('mirror', channel, listener, settings);
    const unsubscribe = (): void => lifetime.unsubscribe();
    const ended = (reason: unknown): void => {
      reject(reason);
      unsubscribe();
    };
    const abort = (): void => ended(signal!.reason);
    const ready = (): void => {
      const connection = Object.assign(reader.connection.asReadonly(), { unsubscribe });
      const own = { connection, [dispose]: unsubscribe };
      const twins: object = Object.assign(reader.replica.faces(), own);
      for (const twin of Object.values(twins)) endLoopsWith(reader.connection, twin);
      resolve(Object.freeze(twins) as Mirror<T>);
    };

    const reader = new Reader(open, settings, { ready, ended });
    const lifetime = new Subscription(() => {
      reject(
        new Error('mirror() got no snapshot before its scope ended. Make it in a longer one.'),
      );
      signal?.removeEventListener('abort', abort);
      reader.close();
    });
    signal?.addEventListener('abort', abort);
    currentOwner()?.adopt(lifetime);
    if (!lifetime.closed) reader.opened();
  });
}
