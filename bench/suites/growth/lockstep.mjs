import { combineLatest, merge, mergeMap, range, share, Subject } from 'rx-lockstep/rxjs';
import { times } from '../../harness/data.mjs';
import signals from '../signals/lockstep.mjs';
import { adding } from '../streams/app.mjs';
import streams from '../streams/lockstep.mjs';

/**
 * Builds a graph among unrelated ones, each of which is watched and has been written to. They share
 * its tally, so waking one gives a wrong result.
 */
const beside = (build) => (params, tally) => {
  const others = times(params.unrelated, () => build({ height: 1, width: 2, writes: 2 }, tally));
  for (const runOther of others) runOther();
  // Held by the run, or they would be collected before it is timed.
  return Object.assign(build(params, tally), { others });
};

export default {
  'signal-beside': beside(signals.diamonds),
  'stream-beside': beside(streams.ladder),
  'signal-ladder': signals.diamonds,
  'stream-ladder': streams.ladder,

  'reversed-merge'({ size }, tally) {
    const source = new Subject();
    const shares = times(size, () => source.pipe(share()));
    for (const each of shares.toReversed()) each.subscribe();
    merge(...shares).subscribe(adding(tally));
    return () => source.next(1);
  },

  'pulled-burst'({ size }, tally) {
    const source = new Subject();
    const burst = source.pipe(
      mergeMap(() => range(0, size)),
      share(),
    );
    combineLatest([source, burst], (one) => one).subscribe(adding(tally));
    return () => source.next(1);
  },
};
