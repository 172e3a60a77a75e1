import { trace, type Recording } from 'rx-lockstep/inspect';

const open: Recording[] = [];
afterEach(() => open.splice(0).forEach((recording) => recording.unsubscribe()));

/** A recording that ends with the test, and keeps its warnings off the console. */
export function record(options = {}) {
  const recording = trace({ onWarning() {}, ...options });
  open.push(recording);
  return recording;
}

/** What a turn or a chain prints, without the places and the ids. */
export const lines = (printable) =>
  String(printable)
    .replace(/ at \S+:\d+:\d+| #\d+/g, '')
    .split('\n')
    .map((line) => line.trim());

/** Matches the file and the line of its caller. */
export const here = () =>
  expect.stringContaining(/[^/\\]+\.ts:\d+:/.exec(new Error().stack.split('\n')[2])[0]);

export const HOSTILE = [
  '</script><script>alert(1)</script>',
  '"]; n9["x"] --> n1 \\',
  "a'b`c` [x] {y} (z) | &amp; #quot; %%{init}%% $$x$$ fa:fa-ban",
  'one\ntwo\r\u2028three',
];
