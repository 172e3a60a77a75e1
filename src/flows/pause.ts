import { Observable, type Subscriber } from 'rxjs';
import { admitFeedback, queueEffect, turn, type Reaction } from '../engine/core/turn';

let paused: Subscriber<void>[] = [];
/** The length of the effect queue when `last` joined it. */
let place = 0;

/** Stays at the end of the effect queue until nothing else is queued behind it. */
const last: Reaction = {
  flags: 0,
  skip(): void {},
  catchUp(): void {
    if (turn.effects !== place) return goLast();
    const ready = paused;
    paused = [];
    for (const subscriber of ready) subscriber.next();
  },
};

function goLast(): void {
  // Its place in the queue is no re-trigger. Pauses count as feedback instead.
  last.flags = 0;
  queueEffect(last);
  place = turn.effects;
}

/** Emits once the rest of the turn has run. */
export function turnSettled(flow: object): Observable<void> {
  return new Observable((subscriber) => {
    if (admitFeedback(flow) && paused.push(subscriber) === 1) goLast();
  });
}
