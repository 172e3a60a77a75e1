// zone.js's RxJS patch runs each callback in the zone in which it was subscribed.
const assert = require('node:assert/strict');
const { test } = require('node:test');
const stock = require('rxjs');
const lockstep = require('rx-lockstep/rxjs');
require('zone.js');
require('zone.js/plugins/zone-patch-rxjs');

function zonesOn(rx) {
  const log = [];
  const note = (what) => (value) => (
    log.push(`${what} in ${globalThis.Zone.current.name}`),
    [value]
  );
  const n = new rx.Subject();
  globalThis.Zone.current.fork({ name: 'app' }).run(() => {
    n.subscribe(note('subscriber'));
    n.pipe(rx.switchMap(note('projector')), rx.tap(note('tap'))).subscribe(note('end'));
    rx.combineLatest([n, rx.of(0)], note('combiner')).subscribe();
  });
  n.next(1);
  return log;
}

test('callbacks run in the zone of their subscription', () => {
  const wanted = ['subscriber', 'projector', 'tap', 'end', 'combiner'].map(
    (what) => `${what} in app`,
  );
  assert.deepEqual(zonesOn(stock), wanted);
  assert.deepEqual(zonesOn(lockstep), wanted);
});
