/** Named streams. A *stage* is one subscription to one: a subscriber that only passes things on. */
import type { Observable, Subscriber } from 'rxjs';
import { forwardTo, operate } from '../engine/streams/rxjs-internals';

/** The open stages of each named stream, and the stream of each stage. */
export const stagesOf = new WeakMap<object, Set<Subscriber<unknown>>>();
export const streamOf = new WeakMap<object, object>();

export function staged(source: Observable<unknown>): Observable<unknown> {
  const stages = new Set<Subscriber<unknown>>();
  const stream = operate((upstream, subscriber) => {
    const stage = forwardTo(subscriber);
    streamOf.set(stage, stream);
    stages.add(stage);
    stage.add(() => stages.delete(stage));
    upstream.subscribe(stage);
  })(source);
  stagesOf.set(stream, stages);
  return stream;
}
