/** Who owns what is made now: the innermost scope or effect. */
import type { Subscription } from 'rxjs';
import { ctx } from './context';
import { Flag, type Reader } from './nodes';

export interface Owner {
  readonly owner: Owner | null;
  /** Takes errors that nothing inside handled. */
  readonly onError?: ((error: unknown) => void) | undefined;
  /** Ends `child` when the owner ends or runs again. */
  adopt(child: Subscription): void;
  /** Runs the stale effects from the outermost owner down to this one. They may end it. */
  catchUp(): void;
}

export function currentOwner(): Owner | null {
  // An effect is its own mark of ownership, which spares each of its runs two assignments.
  const { reader } = ctx;
  if (reader === null || (ctx.owner !== null && reader === ctx.ownerReader)) return ctx.owner;
  // What a derivation makes must not depend on who happened to read it.
  return reader.flags & Flag.Derived ? null : (reader as Reader & Owner);
}

/** Runs `fn` with `owner` owning what it makes, and `reader` tracking what it reads. */
export function runAs<T>(owner: Owner | null, reader: Reader | null, fn: () => T): T {
  const { owner: outerOwner, reader: outerReader, ownerReader } = ctx;
  ctx.owner = owner;
  ctx.reader = ctx.ownerReader = reader;
  try {
    return fn();
  } finally {
    ctx.owner = outerOwner;
    ctx.reader = outerReader;
    ctx.ownerReader = ownerReader;
  }
}

/** Gives `error` to the nearest `onError` that takes it without throwing, or else to `otherwise`. */
export function escalate(
  owner: Owner | null,
  error: unknown,
  otherwise: (error: unknown) => void,
): void {
  for (; owner !== null; owner = owner.owner) {
    const { onError } = owner;
    if (onError === undefined) continue;
    try {
      return runAs(null, null, () => onError(error));
    } catch (next) {
      error = next;
    }
  }
  otherwise(error);
}
