import {
  combine,
  combineArray,
  filter,
  map,
  multicast,
  MulticastSource,
  never,
  run,
  scan,
  skipRepeatsWith,
  snapshot,
  switchLatest,
} from '@most/core';
import { hold } from '@most/hold';
import { newDefaultScheduler } from '@most/scheduler';
import { times } from '../../harness/data.mjs';
import * as app from './app.mjs';

const scheduler = newDefaultScheduler();

// most has no subject, so events go straight into its multicast source. They all carry time 0:
// reading the clock for each would cost most more than some of these pipelines do.
const subject = () => new MulticastSource(never());

function fail(_time, error) {
  throw error;
}

const observe = (stream, onValue) =>
  run({ event: (_time, value) => onValue(value), error: fail, end() {} }, scheduler, stream);

const countUp = (source, writes) => () => {
  for (let i = 0; i < writes; i++) source.event(0, i);
};

const countUpSettled = (source, writes, tally) => () => {
  for (let i = 0; i < writes; i++) {
    source.event(0, i);
    tally.sum += tally.last;
  }
};

function sharedBy(sharing, { subscribers, writes }, tally) {
  const source = subject();
  const doubled = sharing(map(app.double, source));
  for (let i = 0; i < subscribers; i++) observe(doubled, app.adding(tally));
  return countUp(source, writes);
}

const diamondOn = (top, tally) =>
  combine(app.meeting(tally), map(app.increment, top), map(app.decrement, top));

export default {
  'fan-out'({ subscribers, writes }, tally) {
    const source = subject();
    for (let i = 0; i < subscribers; i++) observe(source, app.adding(tally));
    return countUp(source, writes);
  },

  'filter-map-scan'({ writes }, tally) {
    const source = subject();
    const totals = scan(app.accumulate, 0, map(app.double, filter(app.isEven, source)));
    observe(totals, app.adding(tally));
    return countUp(source, writes);
  },

  share: (params, tally) => sharedBy(multicast, params, tally),

  'share-replay': (params, tally) => sharedBy(hold, params, tally),

  'subscriber-churn'({ standing, cycles }, tally) {
    const source = subject();
    const join = () => observe(map(app.double, source), app.adding(tally));
    const subscriptions = times(standing, join);
    return () => {
      for (let i = 0; i < cycles; i++) {
        const slot = i % standing;
        subscriptions[slot].dispose();
        subscriptions[slot] = join();
        if (slot === 0) source.event(0, i);
      }
    };
  },

  diamond({ writes }, tally) {
    const source = subject();
    observe(diamondOn(source, tally), app.keeping(tally));
    return countUpSettled(source, writes, tally);
  },

  'wide-combine'({ width, writes }, tally) {
    const source = subject();
    const inputs = times(width, (i) => map((value) => value + i, source));
    const sumSteps = app.summingSteps(tally);
    const sums = combineArray((...values) => sumSteps(values), inputs);
    observe(sums, app.keeping(tally));
    return countUpSettled(source, writes, tally);
  },

  'wide-combine-independent'({ width, writes }, tally) {
    const sources = times(width, () => subject());
    const sums = combineArray((...values) => app.sumAll(values), sources);
    observe(sums, app.adding(tally));
    return () => {
      for (let i = 0; i < writes; i++) sources[i % width].event(0, i);
    };
  },

  'with-latest-from'({ period, writes }, tally) {
    const events = subject();
    const setting = subject();
    const sums = snapshot(app.add, setting, events);
    observe(sums, app.adding(tally));
    return () => {
      for (let i = 0; i < writes; i++) {
        if (i % period === 0) setting.event(0, i);
        events.event(0, i);
      }
    };
  },

  'switch-map'({ channels, burst, switches }, tally) {
    const choice = subject();
    const sources = times(channels, () => subject());
    const chosen = switchLatest(map((index) => sources[index], choice));
    observe(chosen, app.adding(tally));
    return () => {
      for (let n = 0; n < switches; n++) {
        const index = n % channels;
        choice.event(0, index);
        sources[(index + channels - 1) % channels].event(0, n);
        for (let i = 0; i < burst; i++) sources[index].event(0, n + i);
      }
    };
  },

  'path-and-bounds'({ paths }, tally) {
    const path = subject();
    const box = skipRepeatsWith(app.sameBox, map(app.boxOf, path));
    const frames = combine(app.drawing(tally), path, box);
    observe(frames, app.keeping(tally));
    return () => {
      for (const points of paths) {
        path.event(0, points);
        tally.sum += tally.last;
      }
    };
  },

  ladder({ height, writes }, tally) {
    const source = subject();
    let rung = source;
    for (let i = 0; i < height; i++) rung = multicast(diamondOn(rung, tally));
    observe(rung, app.keeping(tally));
    return countUpSettled(source, writes, tally);
  },
};
