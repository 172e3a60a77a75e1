import { Observable } from 'rxjs';
import { ChangeLog } from '../collections/change-log';
import { asStream } from '../support/async-iterator';
import type { Stream } from '../support/pipe';
import { expectModel } from './model';
import type { ModelNode } from './model-node';
import type { Patch } from './patch';
import { PatchWriter } from './patch-writer';

/** Follows the changes under `root` from the first subscriber to the last. */
function follow(root: ModelNode): Observable<readonly Patch[]> {
  const log = new ChangeLog<Patch>();
  let writer: PatchWriter;
  let subscribers = 0;
  return new Observable((subscriber) => {
    if (subscribers++ === 0) writer = new PatchWriter(root, (patch) => log.record(patch));
    subscriber.add(() => {
      if (--subscribers === 0) writer.close();
    });
    log.stream.subscribe(subscriber);
  });
}

const streams = new WeakMap<ModelNode, Stream<readonly Patch[]>>();

/**
 * Streams the changes in a model, or in a part of one: one array for each write or batch.
 *
 * All subscribers get the same patch objects. A value that reaches more than 100 keys that the
 * model had already, as a child that points to its parent does, is copied only when it is read.
 * `applyPatches` and `JSON.stringify` leave out what they do not need of it; `structuredClone`
 * copies it all.
 *
 * @example
 * patches(settings).subscribe((changes) => save(snapshot(settings), changes));
 */
export function patches(model: object): Stream<readonly Patch[]> {
  const root = expectModel('patches', model);
  if (!streams.has(root)) streams.set(root, asStream(follow(root)));
  return streams.get(root)!;
}
