import { derived, effect, state } from 'rx-lockstep';
import { BehaviorSubject, combineLatest, map } from 'rx-lockstep/rxjs';
import signals from '../signals/lockstep.mjs';
import * as app from '../streams/app.mjs';
import streams from '../streams/lockstep.mjs';

function readAll(nodes, tally) {
  for (const node of nodes) {
    tally.sum += node.value;
    tally.count++;
  }
}

export default {
  state: (tally) => ({
    make: (i) => state(i + 1),
    use: (nodes) => readAll(nodes, tally),
  }),

  derivation(tally) {
    const source = state(0);
    return {
      make(i) {
        const node = derived(() => source.value + i);
        tally.last = node.value;
        return node;
      },
      use(nodes) {
        source.value = 1;
        readAll(nodes, tally);
      },
    };
  },

  effect(tally) {
    const source = state(0);
    return {
      make: (i) =>
        effect(() => {
          tally.sum += source.value + i;
          tally.count++;
        }),
      use() {
        source.value = 1;
      },
    };
  },

  'signal-writes': signals.diamonds,

  'stream-writes': streams.ladder,

  'signal-cycles'({ cycles }, tally) {
    const source = state(0);
    return () => {
      for (let i = 0; i < cycles; i++) {
        source.value = i;
        const node = derived(() => source.value + 1);
        effect(() => {
          tally.sum += node.value;
          tally.count++;
        }).unsubscribe();
      }
    };
  },

  'stream-cycles'({ cycles }, tally) {
    const source = new BehaviorSubject(0);
    return () => {
      for (let i = 0; i < cycles; i++) {
        source.next(i);
        const sides = [source.pipe(map(app.increment)), source.pipe(map(app.decrement))];
        combineLatest(sides, app.meeting(tally)).subscribe(app.adding(tally)).unsubscribe();
      }
    };
  },
};
