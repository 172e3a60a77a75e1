import { filter, type ObservableInput, type SchedulerLike } from 'rxjs';
import { derived } from '../signals/derived';
import { expectFunction, reject } from '../support/arguments';
import { isScheduler, toObservable } from '../support/inputs';
import { elapsed } from './elapsed';
import type { AnyBody } from './fiber';
import { Parallel, Until } from './fork';
import { turnSettled } from './pause';
import type { Runner } from './runner';
import type { StepBase } from './step';
import type { Flow } from './types';
import { Wait, WaitForFirst } from './wait';

export function expectBody(caller: string, body: unknown): void {
  expectFunction(caller, body, 'a generator function');
  if ((body as { [Symbol.toStringTag]?: string })[Symbol.toStringTag]?.startsWith('Async')) {
    throw new TypeError(
      `${caller}() expects a generator function, but got an async one. Remove async, and wait with yield* self.next(promise).`,
    );
  }
}

/** Makes a flow's `self`. Its members are closures, so a body may destructure them. */
export function selfOf(runner: Runner): Flow<unknown> {
  const until =
    (name: 'abortOn' | 'loopUntil' | 'loopEndUntil') =>
    (stop: unknown, body: AnyBody): StepBase => {
      expectBody(name, body);
      return new Until(runner, name, stop, body);
    };

  const steps = {
    next: (source: unknown): StepBase => new Wait(runner, 'next', source),
    when(condition: () => unknown): StepBase {
      expectFunction('when', condition);
      return new Wait(runner, 'when', derived(condition).pipe(filter(Boolean)));
    },
    first(sources: Record<string, unknown>): StepBase {
      const isRecord = typeof sources === 'object' && sources !== null && !('subscribe' in sources);
      if (!isRecord || Object.keys(sources).length === 0) {
        reject('first', 'an object with at least one source, such as { up, escape }', sources);
      }
      return new WaitForFirst(runner, sources);
    },
    abortOn: until('abortOn'),
    loopUntil: until('loopUntil'),
    loopEndUntil: until('loopEndUntil'),
    par(...bodies: AnyBody[]): StepBase {
      for (const body of bodies) expectBody('par', body);
      return new Parallel(runner, bodies);
    },
    pause: (): StepBase => new Wait(runner, 'pause', turnSettled(runner)),
    sleep(ms: number, scheduler?: SchedulerLike): StepBase {
      if (typeof ms !== 'number' || !(ms >= 0)) reject('sleep', 'milliseconds, 0 or more', ms);
      if (scheduler !== undefined && !isScheduler(scheduler))
        reject('sleep', 'a scheduler', scheduler);
      return new Wait(runner, 'sleep', elapsed(ms, scheduler));
    },
    emit: (value: unknown): void => runner.emit(value),
    switchTo: (source: ObservableInput<unknown>): void =>
      runner.switchTo(toObservable('switchTo', source)),
  };
  return steps as unknown as Flow<unknown>;
}
