import type { Observer } from 'rxjs';

export const enum Kind {
  Next,
  Error,
  Complete,
}

export function notify<T>(observer: Observer<T>, kind: Kind, value: unknown): void {
  if (kind === Kind.Next) observer.next(value as T);
  else if (kind === Kind.Error) observer.error(value);
  else observer.complete();
}
