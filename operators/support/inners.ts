/** What the operators that map values to inner streams have in common. */
import { from, map, Observable, type ObservableInput } from 'rxjs';

// In CommonJS each use of an import calls a getter.
const StockObservable = Observable;

export type Project = (value: unknown, index: number) => ObservableInput<unknown>;

/** RxJS's deprecated `resultSelector`. */
export type Select = (
  outer: unknown,
  inner: unknown,
  outerIndex: number,
  innerIndex: number,
) => unknown;

export function innerOf(input: ObservableInput<unknown>): Observable<unknown> {
  return input instanceof StockObservable ? input : from(input);
}

/** `project`, with each inner value passed through `select`. */
export function selecting(project: Project, select: Select): Project {
  return (outer, outerIndex) =>
    from(project(outer, outerIndex)).pipe(
      map((inner, innerIndex) => select(outer, inner, outerIndex, innerIndex)),
    );
}
