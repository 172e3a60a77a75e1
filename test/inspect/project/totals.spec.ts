// A project's test that knows nothing of tracing. test-run.test.ts runs it with setup.ts.
import { BehaviorSubject, combineLatest, map } from 'rx-lockstep/rxjs';

test('the total follows the price', () => {
  const price = new BehaviorSubject(1);
  let shown;
  combineLatest([price, price.pipe(map((v) => v * 3))]).subscribe((pair) => (shown = pair));
  price.next(2);
  expect(shown).toEqual([2, 6]);
});
