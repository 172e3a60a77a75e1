import { streamFlow, Subject } from 'rx-lockstep';
import { playing } from './suite.mjs';

function follow(self, { move, up }, start) {
  let position = start;
  return self.loopUntil(up, function* () {
    position += yield* self.next(move);
    self.emit(position);
  });
}

const dragOf = (sources) =>
  streamFlow(function* (self) {
    while (true) yield* follow(self, sources, yield* self.next(sources.down));
  });

export default {
  drag: playing(Subject, dragOf),

  'cancellable-drag': playing(Subject, (sources) =>
    streamFlow(function* (self) {
      while (true) {
        const start = yield* self.next(sources.down);
        yield* self.abortOn(sources.escape, () => follow(self, sources, start));
      }
    }),
  ),

  'endless-drag'({ moves }, tally) {
    const [down, move, up] = [new Subject(), new Subject(), new Subject()];
    dragOf({ down, move, up }).subscribe((position) => {
      tally.sum += position;
      tally.count++;
    });
    down.next(0);
    return () => {
      for (let i = 0; i < moves; i++) move.next(i % 2 === 0 ? 1 : -1);
    };
  },
};
