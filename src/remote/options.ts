import { expectOptions, reject } from '../support/arguments';
import { toError } from './wire/errors';

export interface Options {
  /** Takes bad messages and values that cannot be sent. `console.error` by default. */
  onError?: (error: Error) => void;
  /** The longest message that is sent or accepted, in characters. 8,000,000 by default. */
  maxMessage?: number;
}

export interface ExposeOptions extends Options {
  /** How many characters a reader may lag before it has to skip turns. 16,000,000 by default. */
  maxBacklog?: number;
}

export interface MirrorOptions extends Options {
  /** The milliseconds between two checks of the connection. 1,000 by default. */
  heartbeat?: number;
  /** Ends the mirror, or the wait for it, when it aborts. */
  signal?: AbortSignal;
}

export interface Settings {
  readonly maxMessage: number;
  readonly maxBacklog: number;
  readonly heartbeat: number;
  /** Calls `onError` later, so that it neither runs in the middle of a turn nor can break one. */
  report(error: unknown): void;
}

/** Timers overflow beyond this, and no string is as long. */
const MAX_NUMBER = 2 ** 31 - 1;

export function settingsOf(caller: string, options: ExposeOptions & MirrorOptions): Settings {
  expectOptions(caller, options, { onError: 'function' });
  const { maxMessage = 8e6, maxBacklog = 16e6, heartbeat = 1000, onError, signal } = options;
  if (signal !== undefined && typeof signal?.addEventListener !== 'function') {
    reject(caller, 'signal to be an AbortSignal', signal);
  }
  const numbers = { maxMessage, maxBacklog, heartbeat };
  for (const [name, value] of Object.entries(numbers)) {
    if (Number.isInteger(value) && value > 0 && value <= MAX_NUMBER) continue;
    throw new RangeError(
      `${caller}() expects ${name} to be a whole number from 1 to ${MAX_NUMBER}, but got ${String(value)}.`,
    );
  }
  return {
    ...numbers,
    report: (error) => queueMicrotask(() => (onError ?? console.error)(toError(error))),
  };
}
