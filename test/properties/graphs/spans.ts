/** Stamps for `bufferWhen` and the toggles. A *span* is one of their buffers or windows. */
import * as rx from 'rx-lockstep/rxjs';

export const lastOfEach = (buffers: rx.Observable<unknown[]>) =>
  buffers.pipe(
    rx.filter((all) => all.length !== 0),
    rx.map((all) => all.at(-1)),
  );

/**
 * `source` through an operator that ends a span, and begins the next, at each value of either stream.
 * As on RxJS, a closing misses what was written before it is subscribed. So a value that has not come
 * out goes round the operator. One that has closed a span itself is in `heldBack` until it does come.
 */
export function inSpans(source, other, operatorOf, heldBack: Set<{ count: number }>) {
  const through = (shared, ticks) => {
    const owed = [];
    let [came, passed, opened] = [0, 0, 0];
    const settle = (count: number) => {
      came = Math.max(came, count);
      owed.forEach((value) => value.count <= came && heldBack.delete(value));
    };
    const closing = (opening) => {
      // A closing may hear an early write. If a later value has opened a span, that one has gone by.
      opened = Math.max(opened, opening?.count ?? 0);
      const before = Math.max(passed, opened - 1);
      const owe = (tick, index: number) => {
        if (index === 0 && tick.count > Math.max(came, before) && owed.push(tick))
          heldBack.add(tick);
      };
      return ticks.pipe(rx.map(owe));
    };
    const isNew = ({ count, goesRound }) => {
      if (!goesRound) settle(count);
      return count > passed && Boolean((passed = count));
    };
    return rx
      .merge(
        shared.pipe(operatorOf(ticks.pipe(rx.startWith(0)), closing)),
        shared.pipe(rx.map((value: object) => ({ ...value, goesRound: true }))),
      )
      .pipe(
        rx.filter(isNew),
        rx.map(({ stamp }) => stamp),
        rx.finalize(() => settle(Infinity)),
      );
  };
  return other.pipe(
    rx.connect((others) =>
      source.pipe(
        rx.map((stamp, index) => ({ stamp, count: index + 1 })),
        rx.connect((shared) => through(shared, rx.merge(shared, others))),
      ),
    ),
  );
}
