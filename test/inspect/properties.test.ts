// The random programs of the laws, run under a trace.
import fc from 'fast-check';
import { trace } from 'rx-lockstep/inspect';
import * as lockstep from 'rx-lockstep/rxjs';
import { check } from '../properties/graphs/check';
import { COLD, HAND_MADE, programs, SHARED, SIGNALS } from '../properties/graphs/program';
import { programs as pipelines } from '../properties/pipelines/program';
import { trace as run } from '../properties/pipelines/trace';
import { settings } from '../properties/settings';

const traced = () => trace({ maxTurns: 1e6, onWarning() {} });

test('a lawful program follows the oracle, gets no warning, and each run has its cause', () => {
  fc.assert(
    fc.property(programs({ kinds: [...COLD, ...SHARED, ...SIGNALS] }), (program) => {
      using recording = traced();
      check(lockstep, program);
      expect(recording.warnings).toEqual([]);
      const steps = recording.turns.flatMap((turn) =>
        turn.steps[0].action === 'write' ? turn.steps : [],
      );
      expect(steps.filter((step) => step.action === 'run' && step.causes.length === 0)).toEqual([]);
    }),
    settings(100),
  );
});

test('a program with writes made by hand follows the oracle', () => {
  fc.assert(
    fc.property(programs({ kinds: ['map', 'combine', 'derived', ...HAND_MADE] }), (program) => {
      using _ = traced();
      check(lockstep, program);
    }),
    settings(50),
  );
});

test('a pipeline with errors, completions and stock operators does what it does untraced', () => {
  fc.assert(
    fc.property(pipelines({ mixed: true, nested: true }), (program) => {
      const untraced = run(lockstep, program);
      using _ = traced();
      expect(run(lockstep, program)).toEqual(untraced);
    }),
    settings(100),
  );
});
