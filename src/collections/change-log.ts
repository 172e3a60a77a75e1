import { defer, filter, finalize, map, type Observable } from 'rxjs';
import { ctx } from '../engine/core/context';
import { asStream } from '../support/async-iterator';
import type { Stream } from '../support/pipe';
import { Atom, put } from './atoms';

/**
 * Streams changes, one array for each write or batch.
 *
 * A subscriber is a subscriber of a signal, which puts it under the laws. It takes all that was
 * recorded up to the moment of its call, so what it has been told always adds up to the present
 * state, even if an earlier subscriber has written again.
 */
export class ChangeLog<C> {
  private readonly queues = new Set<C[]>();
  private readonly atom: Atom<unknown> | null;
  readonly stream: Stream<readonly C[]>;

  /** @param trigger A signal that changes along with every record. By default the log has its own. */
  constructor(trigger?: Observable<unknown>) {
    this.atom = trigger === undefined ? new Atom<unknown>(0, this) : null;
    this.stream = asStream<readonly C[]>(defer(() => this.follow(trigger ?? this.atom!)));
  }

  /** Whether anyone listens. If not, a change need not even be described. */
  get active(): boolean {
    return this.queues.size !== 0;
  }

  /** Adds a change, which a failed transaction takes back. The caller then commits. */
  record(change: C): void {
    if (!this.active) return;
    for (const queue of this.queues) queue.push(change);
    ctx.undo?.push(() => {
      for (const queue of this.queues) if (queue.at(-1) === change) queue.pop();
    });
    if (this.atom !== null) put(this.atom, ctx.clock, null);
  }

  private follow(trigger: Observable<unknown>): Observable<C[]> {
    const queue: C[] = [];
    return trigger.pipe(
      map((_, index) => {
        // Not before the replay: a lazy trigger records older changes as it catches up.
        if (index === 0) this.queues.add(queue);
        return queue.splice(0);
      }),
      filter((changes) => changes.length !== 0),
      finalize(() => this.queues.delete(queue)),
    );
  }
}
