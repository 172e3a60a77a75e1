import { Subscription } from 'rxjs';
import { ctx } from '../engine/core/context';
import { Children } from '../engine/core/children';
import { keepShape } from '../engine/core/nodes';
import { currentOwner, runAs, type Owner } from '../engine/core/owner';
import { commit } from '../engine/core/turn';
import { expectFunction, expectOptions, reject } from '../support/arguments';
import { dispose, type Usable } from '../engine/core/dispose';

/** Owns effects, flows, held streams, `observe` calls and other scopes, and ends them together. */
export interface Scope extends Subscription, Usable {
  /** Aborts when the scope ends. */
  readonly signal: AbortSignal;
  /**
   * Runs `fn` in this scope, after an `await` for instance, and returns its result.
   *
   * It throws once the scope has ended.
   */
  run<T>(fn: () => T): T;
}

export interface ScopeOptions {
  /** Ends the scope when it aborts. */
  signal?: AbortSignal;
  /** Takes the errors that the scope's effects, flows and `observe` calls leave unhandled. */
  onError?: (error: unknown) => void;
}

class ScopeNode extends Subscription implements Scope, Owner {
  readonly children = new Children();
  private controller: AbortController | null = null;

  constructor(
    readonly owner: Owner | null,
    readonly onError: ((error: unknown) => void) | undefined,
  ) {
    super();
    owner?.adopt(this);
  }

  get signal(): AbortSignal {
    this.controller ??= new AbortController();
    if (this.closed) this.controller.abort();
    return this.controller.signal;
  }

  run<T>(fn: () => T): T {
    expectFunction('run', fn);
    if (this.closed) throw new Error('run() was called on a scope that has ended. Make a new one.');
    return runAs(this, ctx.reader, fn);
  }

  adopt(child: Subscription): void {
    if (this.closed) child.unsubscribe();
    else this.children.add(child);
  }

  catchUp(): void {
    this.owner?.catchUp();
  }

  /** Writes made while it ends wait until all has ended, so that nothing in it runs again. */
  override unsubscribe(): void {
    if (this.closed) return;
    ctx.depth++;
    runAs(null, null, () => {
      try {
        super.unsubscribe();
      } finally {
        this.children.end();
        this.controller?.abort();
        ctx.depth--;
        commit();
      }
    });
  }

  [dispose](): void {
    this.unsubscribe();
  }
}

keepShape(ScopeNode);

/**
 * Runs `fn` in a new scope, which owns what `fn` makes. If `fn` throws, the scope ends.
 *
 * @example
 * const view = scope(() => {
 *   effect(() => render(model.value));
 *   observe(clicks, select);
 * });
 * view.unsubscribe();
 */
export function scope(fn: (scope: Scope) => unknown, options: ScopeOptions = {}): Scope {
  expectFunction('scope', fn);
  expectOptions('scope', options, { onError: 'function' });
  const { signal, onError } = options;
  if (signal !== undefined && typeof signal?.addEventListener !== 'function') {
    reject('scope', 'signal to be an AbortSignal', signal);
  }
  const node = new ScopeNode(currentOwner(), onError);
  if (signal !== undefined) endOnAbort(node, signal);
  try {
    if (!node.closed) node.run(() => fn(node));
  } catch (error) {
    node.unsubscribe();
    throw error;
  }
  return node;
}

function endOnAbort(node: Subscription, signal: AbortSignal): void {
  const end = (): void => node.unsubscribe();
  if (signal.aborted) return end();
  signal.addEventListener('abort', end);
  node.add(() => signal.removeEventListener('abort', end));
}
