import { config } from 'rxjs';

/** Subscribes, and returns the growing list of values, with `'complete'` or `{ error }` last. */
export function record(source) {
  const seen = [];
  source.subscribe({
    next: (value) => seen.push(value),
    error: (error) => seen.push({ error }),
    complete: () => seen.push('complete'),
  });
  return seen;
}

/** Runs `work`, and returns the errors that RxJS reports as unhandled, which it does on a timer. */
export function reportedBy(work: () => void) {
  const errors = [];
  jest.useFakeTimers();
  config.onUnhandledError = (error) => errors.push(error);
  try {
    work();
    jest.runAllTimers();
  } finally {
    config.onUnhandledError = null;
    jest.useRealTimers();
  }
  return errors;
}

/** What `work` throws, if anything. */
export function thrownBy(work: () => unknown) {
  try {
    work();
  } catch (error) {
    return error;
  }
}
