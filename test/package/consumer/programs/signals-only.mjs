// A derivation's subscriber waits for a subscriber that is known to write by hand.
import { derived, state } from 'rx-lockstep';
import { log } from './log.mjs';

const [count, tenfold] = [state(0), state(0)];
derived(() => `${count.value} ${tenfold.value}`).subscribe(log);
// The first write is not announced, so it alone shows a half-done result.
count.subscribe((n) => n > 0 && tenfold.next(n * 10));
for (const n of [1, 2, 3]) count.next(n);
