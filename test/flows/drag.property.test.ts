// Random pointer events, alone and in batches, through flows and through plain state machines.
import fc from 'fast-check';
import { batch, reactor, signalFlow } from 'rx-lockstep';
import { combineLatest, filter, map, share, Subject } from 'rx-lockstep/rxjs';

const settings = {
  seed: Number(process.env.FC_SEED ?? 4),
  numRuns: Number(process.env.FC_RUNS ?? 1000),
};
const event = fc.constantFrom('down', 'move', 'move', 'up', 'escape');
const turns = fc.array(fc.array(event, { minLength: 1, maxLength: 5 }), { maxLength: 12 });

function numbered(kindsByTurn) {
  let id = 0;
  return kindsByTurn.map((kinds) => kinds.map((kind) => ({ kind, id: ++id })));
}

function play(script, write) {
  for (const turn of script) {
    if (turn.length === 1) write(turn[0]);
    else batch(() => turn.forEach(write));
  }
}

function* drags(self, { down, move, up, escape }, log) {
  while (true) {
    log.push(`start ${yield* self.next(down)}`);
    const end = yield* self.abortOn(escape, function* () {
      return yield* self.loopUntil(up, function* () {
        log.push(`point ${yield* self.next(move)}`);
      });
    });
    log.push(end === undefined ? 'cancel' : `end ${end}`);
  }
}

/** `stopsFirst`: a drag under way when a turn begins hears that turn's escape, else its up, first. */
function machine(script, stopsFirst) {
  const log = [];
  let dragging = false;
  for (const turn of script) {
    const at = (kind) => turn.findIndex((e) => e.kind === kind);
    const stop = at('escape') >= 0 ? at('escape') : at('up');
    for (const { kind, id } of stopsFirst && dragging && stop >= 0 ? turn.slice(stop) : turn) {
      if (!dragging) {
        if ((dragging = kind === 'down')) log.push(`start ${id}`);
      } else if (kind === 'move') {
        log.push(`point ${id}`);
      } else if (kind !== 'down') {
        dragging = false;
        log.push(kind === 'up' ? `end ${id}` : 'cancel');
      }
    }
  }
  return log;
}

const KINDS = ['down', 'move', 'up', 'escape'];
const sourcesBy = (make) => Object.fromEntries(KINDS.map((kind) => [kind, make(kind)]));
const bystanders = fc.shuffledSubarray(KINDS);

test('on four subjects, a stop wins its turn and all else follows the writes', () => {
  const property = fc.property(turns, bystanders, fc.boolean(), (kinds, watched, shared) => {
    const [script, log] = [numbered(kinds), []];
    const subjects = sourcesBy(() => new Subject());
    const sources = sourcesBy((kind) => (shared ? subjects[kind].pipe(share()) : subjects[kind]));
    watched.forEach((kind) => sources[kind].subscribe());
    const flow = reactor((self) => drags(self, sources, log));
    play(script, ({ kind, id }) => subjects[kind].next(id));
    flow.unsubscribe();
    expect(log).toEqual(machine(script, true));
    expect(KINDS.filter((kind) => subjects[kind].observed).sort()).toEqual(watched.toSorted());
  });
  fc.assert(property, settings);
});

test('on one subject, every event of a batch has its own place', () => {
  const property = fc.property(turns, bystanders, fc.boolean(), (kinds, watched, shared) => {
    const [script, log, pointer] = [numbered(kinds), [], new Subject()];
    const sources = sourcesBy((kind) => {
      const ids = pointer.pipe(
        filter((e) => e.kind === kind),
        map((e) => e.id),
      );
      return shared ? ids.pipe(share()) : ids;
    });
    watched.forEach((kind) => sources[kind].subscribe());
    reactor((self) => drags(self, sources, log));
    play(script, (e) => pointer.next(e));
    expect(log).toEqual(machine(script, false));
  });
  fc.assert(property, settings);
});

test("a flow's output is settled with each event, for a join subscribed before or after", () => {
  const property = fc.property(turns, fc.boolean(), (kinds, outputFirst) => {
    const [script, seen, pointer] = [numbered(kinds), [], new Subject()];
    const ids = pointer.pipe(
      map((e) => e.id),
      share(),
    );
    if (!outputFirst) ids.subscribe();
    const sum = signalFlow(0, function* (self) {
      for (let total = 0; ;) self.emit((total += (yield* self.next(pointer)).id));
    });
    combineLatest([ids, sum]).subscribe((pair) => seen.push(pair));
    play(script, (e) => pointer.next(e));
    expect(seen).toEqual(script.flat().map(({ id }) => [id, (id * (id + 1)) / 2]));
  });
  fc.assert(property, settings);
});

test('bodies under par hear a shared source in the order of their text', () => {
  const property = fc.property(turns, (kinds) => {
    const [script, log] = [numbered(kinds), []];
    const subjects = sourcesBy(() => new Subject());
    const { down, move, up } = subjects;
    const branch = (name, sources) =>
      function* (self) {
        while (true) log.push(`${name} ${(yield* self.first(sources)).value}`);
      };
    reactor((self) => self.par(branch('left', { down, move }), branch('right', { move, up })));
    play(script, ({ kind, id }) => subjects[kind].next(id));
    const hearers = { down: ['left'], move: ['left', 'right'], up: ['right'], escape: [] };
    expect(log).toEqual(
      script.flat().flatMap(({ kind, id }) => hearers[kind].map((name) => `${name} ${id}`)),
    );
  });
  fc.assert(property, settings);
});
