/** The engine has module state, so two copies of the package cannot see each other's turns. */

const LOADED = Symbol.for('rx-lockstep.engine');

/** The place of the module in which `error` was made. */
function placeOf(error: Error): string {
  // V8 prints a frame as `at f (place)` or `at place`, and the others as `f@place`.
  const frame = /^(?:\s+at (?:.*? \()?|[^\s@]*@)(.+:\d+:\d+)\)?$/m.exec(error.stack ?? '');
  return frame?.[1] ?? 'an unknown place';
}

/** Warns if another copy has been loaded. The same file loaded anew, as a test runner may, is none. */
export function claimEngine(): void {
  const host = globalThis as { [LOADED]?: Error };
  const ours = new Error();
  const first = (host[LOADED] ??= ours);
  if (first === ours || placeOf(first) === placeOf(ours)) return;
  console.warn(
    `rx-lockstep is loaded twice: from ${placeOf(first)} and from ${placeOf(ours)}. The copies share no engine, so a ` +
      'derivation of one never updates for a state of the other, and joins glitch where they meet. Find them with `npm ls rx-lockstep`, and keep one.',
  );
}
