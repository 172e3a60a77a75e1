// A push serves idle taps in one loop, which is off while `deliver` is wrapped, as in a trace.
import fc from 'fast-check';
import * as lockstep from 'rx-lockstep/rxjs';
import { StreamFeed } from '../../src/engine/streams/stream-feed';
import { intercept } from '../../src/inspect/intercept';
import { programs } from '../properties/handmade/program';
import { run } from '../properties/handmade/run';
import { settings } from '../properties/settings';

/** What `work` returns, and how many deliveries have taken the long way. */
function wrapped<T>(work: () => T): [T, number] {
  let deliveries = 0;
  const unwrap = intercept(StreamFeed.prototype, 'deliver', (_, __, go) => (deliveries++, go()));
  try {
    return [work(), deliveries];
  } finally {
    unwrap();
  }
}

test('a wrapper hears of each delivery', () => {
  const subject = new lockstep.Subject();
  for (let i = 0; i < 3; i++) subject.subscribe();
  expect(wrapped(() => subject.next(1))[1]).toBe(3);
});

test('a program does the same either way', () => {
  const property = fc.property(programs, (program) => {
    const play = () =>
      run(lockstep, program).flatMap((step) => step.map((e) => [e.node.name, e.what, e.value]));
    expect(String(play())).toBe(String(wrapped(play)[0]));
  });
  fc.assert(property, settings(300));
});
