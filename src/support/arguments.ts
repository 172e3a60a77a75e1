/** Throws the error for a wrong argument: who was called, what it expected, and what it got. */
export function reject(caller: string, expected: string, got: unknown): never {
  const kind = got === null ? got : Array.isArray(got) ? 'an array' : typeof got;
  throw new TypeError(`${caller}() expects ${expected}, but got ${kind}.`);
}

export function expectFunction(caller: string, value: unknown, expected = 'a function'): void {
  if (typeof value !== 'function') reject(caller, expected, value);
}

/** Checks an options object against the `typeof` of each option that it may have. */
export function expectOptions(
  caller: string,
  options: unknown,
  types: Record<string, string>,
): void {
  if (typeof options !== 'object' || options === null) reject(caller, 'an options object', options);
  for (const key in types) {
    const value = (options as Record<string, unknown>)[key];
    if (value !== undefined && typeof value !== types[key]) {
      reject(caller, `${key} to be a ${types[key]}`, value);
    }
  }
}
