import { isObservable, type Subscription } from 'rxjs';
import type { Usable } from '../engine/core/dispose';
import { isObject } from '../models/plain';
import { scope } from '../scopes/scope';
import { untracked } from '../signals/batch';
import { reject } from '../support/arguments';
import type { Channel } from './links/channel';
import { settingsOf, type ExposeOptions } from './options';
import { Server } from './serve/server';
import { sourceOf } from './serve/sources';

/**
 * Serves signals, streams, collections and models to a `mirror` at the channel's other end. All that
 * a turn changes in them travels as one message. It ends with its scope, or when the channel closes.
 *
 * @example
 * const path = new StateList<Point>();
 * expose(self, { path, box: path.pipe(bounds()) });
 */
export function expose<T extends { [K in keyof T]: K extends 'connection' ? never : object }>(
  channel: Channel,
  sources: T,
  options: ExposeOptions = {},
): Subscription & Usable {
  const settings = settingsOf('expose', options);
  if (!isObject(sources) || Symbol.iterator in sources || isObservable(sources)) {
    reject('expose', 'its sources by name, as in { count }', sources);
  }
  if (Object.hasOwn(sources, 'connection')) {
    throw new TypeError(
      'expose() cannot use the name "connection", which mirror() gives to its own signal. Rename it.',
    );
  }
  return untracked(() => {
    const named = Object.entries(sources);
    const byName = new Map(named.map(([name, given]) => [name, sourceOf(name, given)]));
    return scope((serving) => {
      const server = new Server(channel, byName, settings, () => serving.unsubscribe());
      serving.add(() => server.end());
      server.start();
    });
  });
}
