import type { Subscription, Unsubscribable } from 'rxjs';
import { fail } from './turn';

/** A child that gives up its seat by itself. That takes far less memory than a finalizer. */
export interface Seated {
  seat: Unsubscribable | null;
}

/** A child's place in a ring, which begins at a seat with no child. */
class Seat implements Unsubscribable {
  private previous: Seat;
  next: Seat;

  constructor(
    readonly child: Subscription | null,
    next?: Seat,
  ) {
    this.next = next ?? this;
    this.previous = next?.previous ?? this;
    this.previous.next = this.next.previous = this;
  }

  unsubscribe(): void {
    this.previous.next = this.next;
    this.next.previous = this.previous;
    this.previous = this.next = this;
  }
}

/** What an owner owns. Unlike a parent `Subscription`, it lets a child leave in O(1). */
export class Children {
  private readonly ring = new Seat(null);

  add(child: Subscription & Partial<Seated>): void {
    const seat = new Seat(child, this.ring);
    if (child.seat === null && !child.closed) child.seat = seat;
    else child.add(seat);
  }

  /** Ends them in the order in which they were made. Call it with `ctx.depth` raised. */
  end(): void {
    for (let seat; (seat = this.ring.next).child !== null;) {
      seat.unsubscribe();
      try {
        seat.child.unsubscribe();
      } catch (error) {
        fail(error);
      }
    }
  }
}
