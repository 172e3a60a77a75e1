import { isObservable, type Observable } from 'rxjs';
import { names } from '../engine/core/errors';
import { reject } from '../support/arguments';
import { asStream } from '../support/async-iterator';
import { findNodes } from './nodes';
import { staged, stagesOf } from './stage';

/**
 * Labels a stream in traces, warnings and diagrams. Anything that is a node already (a signal,
 * subject, collection, model, effect, flow or subscription) gets the name, and is returned as it is.
 *
 * @example
 * const enters = keys.pipe(filter((key) => key === 'Enter'), named('enters'));
 */
export function named(name: string): <S extends object>(source: S) => Named<S> {
  if (typeof name !== 'string') reject('named', 'a string', name);
  return <S extends object>(source: S) => {
    const nodes = stagesOf.has(source) ? [] : findNodes(source);
    for (const node of nodes) names.set(node, name);
    if (nodes.length !== 0) return source as Named<S>;
    if (!isObservable(source)) reject('named', 'an Observable, or a node of the graph', source);
    const stream = asStream(staged(source));
    names.set(stream, name);
    return stream as Named<S>;
  };
}

/** A `connectable` comes out as a plain stream. All else keeps its type. */
type Named<S> = S extends Observable<infer T> & { connect: unknown } ? Observable<T> : S;
