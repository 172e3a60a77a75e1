import type { Observer, Subscriber } from 'rxjs';
import type { Cause } from '../core/cause';
import { ctx } from '../core/context';
import type { End } from '../core/feed';
import { oweEcho } from './debts';
import { LeanSubscriber } from './lean-subscriber';
import { TAG } from './sealed';
import type { StreamFeed } from './stream-feed';

/** A value that has had its side effect, and has yet to go on. */
interface Parked {
  readonly value: unknown;
  readonly cause: Cause;
  readonly end: End | null;
}

/**
 * The subscriber of a `tap`. A value between operators makes later ones wait, but that would let
 * an echo slip past a flag around the write. So later values do come as far as here, and are parked:
 *
 *     tap gets 99, and writes 10
 *       tap gets 10, at once
 *     99 goes on, and then 10
 */
export class SideEffect extends LeanSubscriber<unknown> {
  #running = 0;
  #parked: Parked[] | null = null;
  #ended = false;

  /** @param finalize Called at the end, with whether the source has ended by itself. */
  constructor(
    private readonly out: Subscriber<unknown>,
    private readonly observer: Partial<Observer<unknown>>,
    private readonly finalize: (ended: boolean) => void,
  ) {
    super(out);
  }

  get [Symbol.toStringTag](): string {
    return TAG;
  }

  protected override _next(value: unknown): void {
    const end = ctx.route?.end ?? null;
    const isEcho = this.#running !== 0 && ctx.route?.isEcho === true;
    try {
      if (isEcho) this.park(value, end);
      else if (this.#parked !== null && this.#running === 0) this.release();
      this.#running++;
      if (end !== null) end.tapping++;
      try {
        this.observer.next?.(value);
      } finally {
        this.#running--;
        if (end !== null) end.tapping--;
      }
      if (!isEcho) this.out.next(value);
    } catch (error) {
      this.out.error(error);
    }
    if (this.#parked !== null && this.#running === 0) this.release();
  }

  private park(value: unknown, end: End | null): void {
    ctx.stuck++;
    oweEcho(this, ctx.route as StreamFeed, this.overtake.bind(this));
    (this.#parked ??= []).push({ value, cause: ctx.cause, end });
    if (end !== null) (end.parked ??= []).push(ctx.cause);
  }

  /** The callback ends the subscription, so the value that it has is in nobody's way. */
  private overtake(): void {
    const running = this.#running;
    if (running === 0) return;
    this.#running = 0;
    try {
      this.release();
    } finally {
      this.#running = running;
    }
  }

  private release(): void {
    const { cause } = ctx;
    try {
      for (let next; (next = this.#parked?.shift());) {
        ctx.stuck--;
        next.end?.parked?.shift();
        ctx.cause = next.cause;
        this.out.next(next.value);
      }
    } finally {
      ctx.cause = cause;
      ctx.stuck -= this.#parked?.length ?? 0;
      this.#parked = null;
    }
  }

  protected override _error(error: unknown): void {
    this.finish(() => {
      this.observer.error?.(error);
      this.out.error(error);
    });
  }

  protected override _complete(): void {
    this.finish(() => {
      this.observer.complete?.();
      this.out.complete();
    });
  }

  private finish(pass: () => void): void {
    try {
      // RxJS would have delivered these before the end.
      if (this.#parked !== null) this.release();
      this.#ended = true;
      pass();
    } catch (error) {
      this.out.error(error);
    } finally {
      this.unsubscribe();
    }
  }

  override unsubscribe(): void {
    const { closed } = this;
    super.unsubscribe();
    // A subscriber that has already left ends it before `finalize` is set. RxJS calls none then.
    if (!closed && #ended in this) this.finalize(this.#ended);
  }
}
