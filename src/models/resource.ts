import {
  catchError,
  concat,
  map,
  NEVER,
  Observable,
  of,
  switchMap,
  tap,
  throwIfEmpty,
  type ObservableInput,
} from 'rxjs';
import { inner, wholes } from '../collections/atoms';
import { ctx } from '../engine/core/context';
import { names } from '../engine/core/errors';
import { currentOwner, runAs, type Owner } from '../engine/core/owner';
import { scope } from '../scopes/scope';
import { DerivedNode } from '../signals/derived';
import { HeldNode, type Held } from '../signals/held';
import { Signal } from '../signals/signal';
import { StateNode } from '../signals/state';
import { expectFunction, expectOptions } from '../support/arguments';
import { toObservable } from '../support/inputs';
import { afterBatch } from './deferral';
import { OwnedSignal } from './owned-signal';
import { roles } from './roles';

/**
 * Where a resource's load stands. Checking `status` narrows the rest.
 *
 * @example
 * const label = (user: ResourceState<User>) => (user.status === 'ready' ? user.data.name : '…');
 */
export type ResourceState<T, Idle extends boolean = false, Keeps extends boolean = false> =
  | (Idle extends true
      ? { readonly status: 'idle'; readonly data: undefined; readonly error: undefined }
      : never)
  | {
      readonly status: 'loading';
      readonly data: Keeps extends true ? T | undefined : undefined;
      readonly error: undefined;
    }
  | { readonly status: 'ready'; readonly data: T; readonly error: undefined }
  | { readonly status: 'error'; readonly data: undefined; readonly error: unknown };

/**
 * The signal that `resource` makes.
 *
 * @example
 * const retry = (failed: Resource<unknown>) => failed.reload();
 */
export interface Resource<
  T,
  Idle extends boolean = false,
  Keeps extends boolean = false,
> extends Held<ResourceState<T, Idle, Keeps>> {
  /** Loads again with the same parameters. */
  reload(): void;
}

type Load<P, T> = (params: P, abortSignal: AbortSignal) => ObservableInput<T>;

interface Options<P, Idle extends boolean, Keeps extends boolean> {
  /** Whether it is `'idle'`, and loads nothing, while the parameters are `undefined`. */
  idle?: Idle;
  /** Whether `data` stays while it is `'loading'`. */
  keepPrevious?: Keeps;
  /** Whether new parameters count as the same, and load nothing. `Object.is` by default. */
  equals?: (previous: P, next: P) => boolean;
}

type AnyState<T> = ResourceState<T, true, true>;

/** One reason to load. An answer counts only while its request, by identity, is the present one. */
interface Request {
  readonly attempt: number;
  /** Whether `params` is what their function threw. */
  readonly failed: boolean;
  readonly params: unknown;
}

const IDLE = /* @__PURE__ */ Object.freeze({ status: 'idle', data: undefined, error: undefined });
const LOADING = /* @__PURE__ */ Object.freeze({
  status: 'loading',
  data: undefined,
  error: undefined,
});

function sameFields<T extends object>(a: T, b: T): boolean {
  return (Object.keys(a) as (keyof T)[]).every((key) => Object.is(a[key], b[key]));
}

/** Runs one load. Only an unfinished one is aborted: a `Response` is read after it has arrived. */
function answer<P, T>(request: Request, load: Load<P, T>): Observable<ResourceState<T>> {
  return new Observable<T>((subscriber) => {
    if (request.failed) throw request.params;
    const controller = new AbortController();
    const input = load(request.params as P, controller.signal);
    if (typeof input === 'string') {
      throw new TypeError(
        'The load of a resource() returned a string, which is a sequence of characters. Return of(text) or a promise.',
      );
    }
    toObservable('resource', input)
      .pipe(tap({ unsubscribe: () => controller.abort() }))
      .subscribe(subscriber);
  }).pipe(
    throwIfEmpty(() => new Error('The load of a resource() ended with no value. Emit one.')),
    map((data) => ({ status: 'ready', data, error: undefined }) as const),
    catchError((error: unknown) => of({ status: 'error', data: undefined, error } as const)),
  );
}

/** `source`, in a scope that lasts until it is unsubscribed: data may use what its load has made. */
function owning<T>(owner: Owner | null, source: Observable<T>): Observable<T> {
  // The owner takes the scope's errors and goes before it, but the subscription is what ends it.
  const above: Owner | null = owner && { owner, adopt() {}, catchUp: () => owner.catchUp() };
  return new Observable((subscriber) => {
    const start = (): unknown => concat(source, NEVER).subscribe(subscriber);
    return runAs(above, null, () => scope(start));
  });
}

/** `params`, but its result stays the same while `equals` holds. */
function steady<P>(params: () => P, { equals, idle }: Options<P, boolean, boolean>): () => P {
  if (equals === undefined) return params;
  const same = (a: P, b: P): boolean =>
    idle && (a === undefined || b === undefined) ? a === b : equals(a, b);
  const node = inner(params).configure('resource', { equals: same });
  return () => node.value;
}

/** `source`, but in a batch it is subscribed only when that has ended. */
function onceCommitted<T>(source: Observable<T>): Observable<T> {
  if (!ctx.batching && ctx.undo === null) return source;
  return new Observable((subscriber) => afterBatch(() => source.subscribe(subscriber)));
}

/**
 * A resource that loads nothing while `params` returns `undefined`.
 *
 * @example
 * const hits = resource(() => text.value || undefined, search, { idle: true, keepPrevious: true });
 */
export function resource<P, T, Keeps extends boolean = false>(
  params: () => P | undefined,
  load: Load<P, T>,
  options: Options<P, true, Keeps> & { idle: true },
): Resource<T, true, Keeps>;
/**
 * Loads now, and again when the result of `params` changes. It is `'loading'` in the turn of that
 * change; the older load is aborted and its answer dropped. All subscribers share one load.
 *
 * - In a batch the status changes at once, and the load starts when the batch ends. So does the
 *   first load of a resource that is made in a batch.
 * - An input that emits as it is subscribed makes it `'ready'` in the same turn. An array is a
 *   sequence of values, and a bare string is an error: answer with `of(array)` or `of(text)`.
 * - A load owns the effects, held streams and resources that it makes before its first `await`.
 *   They end when the next load starts, or with the resource.
 * - An effect or a derivation that makes a resource and reads it would make another for each
 *   answer. After 10 in a row, this throws a `Runaway loop` error. Read it in an inner effect, or
 *   make it outside.
 * - When it ends, it aborts and unsubscribes its load, keeps its last value and completes.
 *
 * @example
 * const user = resource(
 *   () => userId.value,
 *   (id, signal) => fetch(`/users/${id}`, { signal }).then((response) => response.json()),
 * );
 */
export function resource<P, T, Keeps extends boolean = false>(
  params: () => P,
  load: Load<P, T>,
  options?: Options<P, false, Keeps>,
): Resource<T, false, Keeps>;
export function resource<P, T>(
  params: () => P,
  load: Load<P, T>,
  options: Options<P, boolean, boolean> = {},
): Resource<T, boolean, boolean> {
  if (params instanceof Signal) {
    throw new TypeError(
      'resource() expects a function that returns the parameters, but got a signal. Pass () => signal.value.',
    );
  }
  expectFunction('resource', params, 'a function that returns the parameters');
  expectFunction('resource', load, 'a function that loads');
  expectOptions('resource', options, {
    idle: 'boolean',
    keepPrevious: 'boolean',
    equals: 'function',
  });
  const { idle, keepPrevious } = options;
  const owner = currentOwner();
  const read = steady(params, options);
  const isIdle = (request: Request): boolean =>
    idle === true && !request.failed && request.params === undefined;
  const attempts = new StateNode(0);
  const requests = inner((): Request => {
    const attempt = attempts.value;
    try {
      return { attempt, failed: false, params: read() };
    } catch (error) {
      return { attempt, failed: true, params: error };
    }
  }).configure('resource', { equals: sameFields });
  const statesFor = (request: Request): Observable<AnyState<T>> =>
    isIdle(request) ? of(IDLE) : owning(owner, answer(request, load));
  const answers = new HeldNode<{ request: Request; state: AnyState<T> } | null>(
    onceCommitted(requests).pipe(
      switchMap((request) => statesFor(request).pipe(map((state) => ({ request, state })))),
    ),
    null,
    'resource',
  );
  // A load must not start with parameters that its batch goes on to change.
  answers.inlet.waitsForBatch = true;
  // The status is derived, not written, so no reader can find it behind the parameters.
  const states = new DerivedNode((): AnyState<T> => {
    const request = requests.value;
    const latest = answers.value;
    if (latest?.request === request) return latest.state;
    if (isIdle(request)) return IDLE;
    return keepPrevious && latest?.state.status === 'ready'
      ? { ...LOADING, data: latest.state.data }
      : LOADING;
  }).configure('resource', { equals: sameFields });
  roles.set(states, 'resource');
  if (load.name !== '') names.set(states, load.name);
  for (const part of [attempts, requests, answers]) wholes.set(part, states);
  return Object.assign(new OwnedSignal(states, () => answers.unsubscribe()), {
    reload: (): void => attempts.update((count) => count + 1),
  });
}
