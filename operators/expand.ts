import type { expand as stock, SchedulerLike, Subscriber } from 'rxjs';
import type { Project } from './support/inners';
import { joinOperator } from './support/join';
import { Merging } from './support/merging';

/** How deep the recursion may go on the call stack. */
const MAX_DEPTH = 100;

/** One subscription to an `expand`: each value is emitted, and starts an inner. */
class Expansion extends Merging {
  private depth = 0;
  /** Deeper down, what an inner gives as it is subscribed is put here, and then on `agenda`. */
  private heard: (() => void)[] | null = null;
  /** A stack that stands in for the call stack, so the order stays depth first. */
  private readonly agenda: (() => void)[] = [];

  constructor(
    out: Subscriber<unknown>,
    project: Project,
    concurrent: number,
    private readonly scheduler: SchedulerLike | undefined,
  ) {
    super('expand', out, project, concurrent);
  }

  protected override start(value: unknown): void {
    this.out.next(value);
    this.depth++;
    try {
      if (this.depth < MAX_DEPTH) super.start(value);
      else this.startDeep(value);
    } finally {
      this.depth--;
    }
  }

  private startDeep(value: unknown): void {
    const { heard, agenda } = this;
    const own: (() => void)[] = (this.heard = []);
    try {
      super.start(value);
    } finally {
      this.heard = heard;
    }
    while (own.length !== 0) agenda.push(own.pop()!);
    if (this.depth === MAX_DEPTH) while (agenda.length !== 0 && !this.out.closed) agenda.pop()!();
  }

  protected override resume(value: unknown): void {
    if (this.scheduler) this.out.add(this.scheduler.schedule(() => this.start(value)));
    else this.start(value);
  }

  override innerEmitted(value: unknown): void {
    if (this.heard === null) this.next(value);
    else this.heard.push(() => this.next(value));
  }

  override innerFailed(error: unknown): void {
    if (this.heard === null) super.innerFailed(error);
    else this.heard.push(() => super.innerFailed(error));
  }

  override innerCompleted(): void {
    if (this.heard === null) super.innerCompleted();
    else this.heard.push(() => super.innerCompleted());
  }
}

/**
 * RxJS's `expand`, to any depth. In a tie the source goes first, and then the inners, oldest first.
 *
 * @example
 * load(0).pipe(expand((page) => (page.next ? load(page.next) : EMPTY)));
 */
export const expand = ((project: Project, concurrent = Infinity, scheduler?: SchedulerLike) => {
  const limit = (concurrent || 0) < 1 ? Infinity : concurrent;
  return joinOperator((_, subscriber) =>
    new Expansion(subscriber, project, limit, scheduler).open(),
  );
}) as typeof stock;
