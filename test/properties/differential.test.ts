// Law 7, with stock RxJS as the oracle.
import fc from 'fast-check';
import * as lockstep from 'rx-lockstep/rxjs';
import * as stock from 'rxjs';
import { programs } from './pipelines/program';
import { trace } from './pipelines/trace';
import { settings } from './settings';

test.each([
  ['our operators', {}],
  ['our operators among stock ones', { mixed: true }],
  ['subscribers that write to other subjects', { mixed: true, nested: true }],
])('with %s, a program without ties does all that it does on RxJS, in order', (_, options) => {
  fc.assert(
    fc.property(programs(options), (program) => {
      expect(trace(lockstep, program)).toEqual(trace(stock, program));
    }),
    settings(1000),
  );
});
