import type { Subscriber } from 'rxjs';
import { describe, names } from '../engine/core/errors';
import type { Equals, Link, Source } from '../engine/core/nodes';
import { runUntracked } from '../engine/signals/refresh';
import { Watcher } from '../engine/signals/watcher';
import { expectOptions } from '../support/arguments';
import { Signal, type SignalOptions } from './signal';

/** A signal that is itself a node of the graph, which spares it a second object. */
export abstract class SignalNode<T> extends Signal<T> implements Source<T> {
  subs: Link | null = null;
  readIn = 0;
  memo = 0;
  equals: Equals<T> | undefined = undefined;

  constructor(
    public flags: number,
    public version: number,
    public current: T,
  ) {
    super();
  }

  configure(caller: string, options: SignalOptions<T>): this {
    expectOptions(caller, options, { equals: 'function', name: 'string' });
    this.equals = options.equals;
    if (options.name !== undefined) names.set(this, options.name);
    return this;
  }

  peek(): T {
    return runUntracked(null, () => this.value);
  }

  protected _subscribe(subscriber: Subscriber<T>): void {
    if (!subscriber.closed) new Watcher(subscriber).watch(this);
  }
}

export function refuseWrite(signal: object): never {
  throw new TypeError(`Signal ${describe(signal)} is read-only. Write to its source instead.`);
}
