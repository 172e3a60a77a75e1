import * as stock from 'rxjs';

/**
 * For each source upstream, the number of its write, and under `half` and its name, half of that.
 * A filter passes on the halves alone, when they change. So what it has dropped is not missed.
 */
export type Stamp = Record<string, number>;

export const stampOf = (id: number, count: number): Stamp => ({
  [id]: count,
  [`half${id}`]: count >> 1,
});
export const halves = (stamp: Stamp): Stamp =>
  Object.fromEntries(Object.entries(stamp).filter(([key]) => key.startsWith('half')));

export const isBefore = (a: Stamp, b: Stamp) => Object.keys(a).some((key) => a[key] < b[key]);

export const notAfter = (limit: Stamp, stamp: Stamp): Stamp =>
  Object.fromEntries(Object.entries(stamp).map(([key, n]) => [key, Math.min(n, limit[key] ?? n)]));

/**
 * Each input of a merge keeps its order. But as on RxJS, a write by hand overtakes another input's
 * value that is between operators, and a replay the events of an open batch. What they overtake loses its stamp.
 */
export const newest = (merged: stock.Observable<Stamp>) =>
  stock.defer(() => {
    const seen: Stamp = {};
    return merged.pipe(
      stock.map((stamp) => (isBefore(stamp, seen) ? {} : (Object.assign(seen, stamp), stamp))),
    );
  });
