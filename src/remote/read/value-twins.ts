/** The twins of signals and of streams. */
import { NEVER } from 'rxjs';
import { derived } from '../../signals/derived';
import { state } from '../../signals/state';
import { Subject } from '../../streams/subject';
import { asStream } from '../../support/async-iterator';
import { check } from '../wire/errors';
import type { Op } from '../wire/messages';
import type { Twin } from './twin';

class Failure {
  constructor(readonly error: unknown) {}
}

export function signalTwin(name: string): Twin {
  const latest = state<unknown>(undefined, { name: `${name} as received` });
  const read = (): unknown => {
    const { value } = latest;
    if (value instanceof Failure) throw value.error;
    return value;
  };
  const apply = (op: Op | undefined, payload: unknown): void => {
    check(op === 'next' || op === 'error', 'a signal needs a value or an error');
    latest.value = op === 'next' ? payload : new Failure(payload);
  };
  // A signal that the other side declares as an Observable has the type of a stream's twin here.
  const face = Object.assign(derived(read), { gaps: NEVER });
  return { face, apply, restore: apply };
}

export function streamTwin(): Twin {
  const events = new Subject<unknown>();
  const gaps = new Subject<number | undefined>();
  const apply = (op: Op, payload?: unknown): void => {
    if (op === 'next') return events.next(payload);
    if (op === 'error') events.error(payload);
    else events.complete();
    gaps.complete();
  };
  return {
    face: Object.assign(asStream(events.asObservable()), { gaps: asStream(gaps.asObservable()) }),
    apply,
    restore(op, payload, missed) {
      check(op !== 'next', 'a snapshot holds no events');
      if (missed !== 0) gaps.next(missed);
      if (op !== undefined) apply(op, payload);
    },
    close: () => apply('complete'),
  };
}
