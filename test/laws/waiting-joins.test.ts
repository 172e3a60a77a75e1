// A `combineLatest` that waits for a writer, and a write that ends the wait: it comes second, as on RxJS.
import * as lockstep from 'rx-lockstep/rxjs';
import * as stock from 'rxjs';

/**
 * From the second edit on, `isDirty` waits for the write to `saved`. The write to `status` before
 * that ends the wait, since the two meet in a `merge`.
 */
function play(rx, { makeStatus, write, look }) {
  const [edits, saved, log] = [new rx.Subject(), new rx.BehaviorSubject(0), []];
  const status = makeStatus(rx);
  const note = (what) => log.push(what);
  const isDirty = rx.combineLatest([edits, saved], (edit, last) => edit !== last);
  rx.merge(isDirty, status).subscribe({
    next: (value) => value === true && look(status, note),
    error: () => note('failed'),
  });
  edits.subscribe((edit) => (write(status, edit), saved.next(edit)));
  for (const edit of [1, 2, 3]) edits.next(edit);
  return log;
}

const subjects = {
  Subject: (rx) => new rx.Subject(),
  BehaviorSubject: (rx) => new rx.BehaviorSubject('new'),
  ReplaySubject: (rx) => new rx.ReplaySubject(1),
  AsyncSubject: (rx) => new rx.AsyncSubject(),
};

const writes = {
  next: (status, edit) => status.next(`saved ${edit}`),
  complete: (status, edit) => (edit < 3 ? status.next(`saved ${edit}`) : status.complete()),
  error: (status, edit) => (edit < 3 ? status.next(`saved ${edit}`) : status.error('lost')),
};

const looks = {
  subscribes: (status, note) =>
    status.subscribe({ next: note, error: note, complete: () => note('complete') }),
  reads: (status, note) => note([status.value, status.isStopped, status.hasError]),
  writes(status, note) {
    status.subscribe({ next: note, error: note });
    status.next('dirty');
  },
};

describe.each(Object.entries(subjects))('a %s', (_, makeStatus) => {
  describe.each(Object.entries(writes))('whose %s ends the wait', (_, write) => {
    test.each(Object.entries(looks))('is as yet unwritten to a subscriber who %s', (_, look) => {
      const wanted = play(stock, { makeStatus, write, look });
      expect(play(lockstep, { makeStatus, write, look })).toEqual(wanted);
    });
  });
});

test('what the join pulls then, writes in the same order as when it did not wait', () => {
  const { Subject, combineLatest, merge, tap } = lockstep;
  const [edits, dirty, saved, status] = [1, 2, 3, 4].map(() => new Subject());
  const log = [];
  edits.subscribe((edit) => (dirty.next(edit), status.next('saving'), saved.next(edit)));
  const checked = edits.pipe(tap(() => status.next('checking')));
  merge(combineLatest([checked, dirty, saved]), status).subscribe();
  status.subscribe((value) => log.push(value));
  const turns = [1, 2, 3].map((edit) => (edits.next(edit), log.splice(0)));
  expect(turns).toEqual(Array(3).fill(['checking', 'saving']));
});

test('a join does not wait between two writes of a tap whose first write comes back above it', () => {
  const logOf = (rx) => {
    const [clicks, x, y, log] = [new rx.Subject(), new rx.BehaviorSubject(0), new rx.Subject(), []];
    const move = ([n]) => (x.next(n), log.push('between'), y.next(n));
    clicks.pipe(rx.withLatestFrom(x), rx.tap(move)).subscribe();
    rx.combineLatest([x, y]).subscribe((point) => log.push(point));
    for (const n of [1, 2, 3]) clicks.next(n);
    return log;
  };
  expect(logOf(lockstep)).toEqual(logOf(stock));
});

test.each([0, 1, 2])('a join does not overwrite what its writer writes, %i copies away', (hops) => {
  const logOf = (rx) => {
    const [doc, title, status] = [0, '', ''].map((value) => new rx.BehaviorSubject(value));
    let report = status;
    for (let i = 0; i < hops; i++) {
      const relay = new rx.Subject();
      relay.subscribe(report);
      report = relay;
    }
    rx.combineLatest([doc, title]).subscribe(() => report.next('dirty'));
    doc.pipe(rx.skip(1)).subscribe(() => {
      if (!title.value) title.next('Untitled');
      status.next('saved');
    });
    return [1, 2, 3].map((edit) => (doc.next(edit), status.value));
  };
  expect(logOf(stock)).toEqual(['saved', 'saved', 'saved']);
  expect(logOf(lockstep)).toEqual(logOf(stock));
});
