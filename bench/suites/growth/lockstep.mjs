import { times } from '../../harness/data.mjs';
import signals from '../signals/lockstep.mjs';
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
};
