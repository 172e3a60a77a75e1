import { Bus, combineAsArray } from 'baconjs';
import { times } from '../../harness/data.mjs';
import * as app from './app.mjs';

const countUp = (source, writes) => () => {
  for (let i = 0; i < writes; i++) source.push(i);
};

const countUpSettled = (source, writes, tally) => () => {
  for (let i = 0; i < writes; i++) {
    source.push(i);
    tally.sum += tally.last;
  }
};

function sharedBy(sharing, { subscribers, writes }, tally) {
  const source = new Bus();
  const doubled = sharing(source.map(app.double));
  for (let i = 0; i < subscribers; i++) doubled.onValue(app.adding(tally));
  return countUp(source, writes);
}

const diamondOn = (top, tally) =>
  top.map(app.increment).combine(top.map(app.decrement), app.meeting(tally));

export default {
  'fan-out'({ subscribers, writes }, tally) {
    const source = new Bus();
    for (let i = 0; i < subscribers; i++) source.onValue(app.adding(tally));
    return countUp(source, writes);
  },

  'filter-map-scan'({ writes }, tally) {
    const source = new Bus();
    const totals = source.filter(app.isEven).map(app.double).scan(0, app.accumulate);
    totals.onValue(app.adding(tally));
    return countUp(source, writes);
  },

  // Every Bacon stream is shared already.
  share: (params, tally) => sharedBy((stream) => stream, params, tally),

  'share-replay': (params, tally) => sharedBy((stream) => stream.toProperty(), params, tally),

  'subscriber-churn'({ standing, cycles }, tally) {
    const source = new Bus();
    const join = () => source.map(app.double).onValue(app.adding(tally));
    const subscriptions = times(standing, join);
    return () => {
      for (let i = 0; i < cycles; i++) {
        const slot = i % standing;
        subscriptions[slot]();
        subscriptions[slot] = join();
        if (slot === 0) source.push(i);
      }
    };
  },

  diamond({ writes }, tally) {
    const source = new Bus();
    diamondOn(source.toProperty(0), tally).onValue(app.keeping(tally));
    return countUpSettled(source, writes, tally);
  },

  'wide-combine'({ width, writes }, tally) {
    const source = new Bus();
    const top = source.toProperty(0);
    const inputs = times(width, (i) => top.map((value) => value + i));
    const sums = combineAsArray(inputs).map(app.summingSteps(tally));
    sums.onValue(app.keeping(tally));
    return countUpSettled(source, writes, tally);
  },

  'wide-combine-independent'({ width, writes }, tally) {
    const sources = times(width, () => new Bus());
    const sums = combineAsArray(sources.map((bus) => bus.toProperty(0))).map(app.sumAll);
    sums.onValue(app.adding(tally));
    return () => {
      for (let i = 0; i < writes; i++) sources[i % width].push(i);
    };
  },

  'with-latest-from'({ period, writes }, tally) {
    const events = new Bus();
    const setting = new Bus();
    const sums = events.withLatestFrom(setting.toProperty(0), app.add);
    sums.onValue(app.adding(tally));
    return () => {
      for (let i = 0; i < writes; i++) {
        if (i % period === 0) setting.push(i);
        events.push(i);
      }
    };
  },

  'switch-map'({ channels, burst, switches }, tally) {
    const choice = new Bus();
    const sources = times(channels, () => new Bus());
    const chosen = choice.flatMapLatest((index) => sources[index]);
    chosen.onValue(app.adding(tally));
    return () => {
      for (let n = 0; n < switches; n++) {
        const index = n % channels;
        choice.push(index);
        sources[(index + channels - 1) % channels].push(n);
        for (let i = 0; i < burst; i++) sources[index].push(n + i);
      }
    };
  },

  'path-and-bounds'({ paths }, tally) {
    const source = new Bus();
    const path = source.toProperty(paths[0]);
    const box = path.map(app.boxOf).skipDuplicates(app.sameBox);
    const frames = path.combine(box, app.drawing(tally));
    frames.onValue(app.keeping(tally));
    return () => {
      for (const points of paths) {
        source.push(points);
        tally.sum += tally.last;
      }
    };
  },

  ladder({ height, writes }, tally) {
    const source = new Bus();
    let rung = source.toProperty(0);
    for (let i = 0; i < height; i++) rung = diamondOn(rung, tally);
    rung.onValue(app.keeping(tally));
    return countUpSettled(source, writes, tally);
  },
};
