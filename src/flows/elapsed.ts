import { concat, ignoreElements, map, NEVER, repeat, timer } from 'rxjs';
import type { Observable, SchedulerLike } from 'rxjs';

/** The platform's timers fire at once when asked for more, which is about 25 days. */
const LONGEST = 2 ** 31 - 1;

/** Emits once when `ms` have passed, however many those are. */
export function elapsed(ms: number, scheduler: SchedulerLike | undefined): Observable<undefined> {
  if (ms > Number.MAX_SAFE_INTEGER) return NEVER;
  const laps = Math.floor(ms / LONGEST);
  const rest = timer(ms - laps * LONGEST, scheduler).pipe(map(() => undefined));
  if (laps === 0) return rest;
  return concat(timer(LONGEST, scheduler).pipe(repeat(laps), ignoreElements()), rest);
}
