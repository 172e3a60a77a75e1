/**
 * Where the library and the application share one file, no path tells the library's frames from the
 * user's. Their names do, if one knows what the user has called. A bundler may add a number to a name.
 */

/** What the user's code has asked of the library. */
export type Call = 'write' | 'join' | 'node' | 'subscription';

const frameOf = (...names: string[]): RegExp =>
  new RegExp(`^\\s*(?:at )?(?:${names.join('|')})(?:\\$?\\d+)?[ @]`);

const SEAM = frameOf('\\S*\\bintercepted');

const WRITING = frameOf(
  '\\S*\\bintercepted|send|stop|set (?:value|length)|#become|methods\\.\\S+',
  // A subscriber's own callback is `Object.next`.
  '(?!Object\\.)\\S+\\.(?:next|error|complete)',
  '\\S+\\.(?:update|emit|set|add|delete|deleteProperty|clear|push|pop|shift)',
  '\\S+\\.(?:unshift|splice|replace|sort|reverse|fill|copyWithin)',
);

const JOINING = frameOf(
  '\\S*\\bintercepted|join(?:Operator|Observable|InOrder)|inOrder|createInOrder|againWhen|flatten',
  'windows|withNotifier|create|combineWith|mergeAfterSource|raceSource',
);

const OPERATOR = frameOf(
  '(?:unchecked[A-Z]\\w+|(?:audit|buffer|combineLatest|concat|debounce|delay|distinct|exhaust' +
    '|expand|forkJoin|groupBy|merge|race|repeat|retry|sample|sequenceEqual|skipUntil|switch' +
    '|takeUntil|throttle|window|withLatestFrom|zip)(?:All|Map|MapTo|Scan|Toggle|When|With|Operator)?)',
);

const MAKING = frameOf(
  '\\S*\\bintercepted|new (?:\\w*Subject|\\w+Node|Instance|Reentering)',
  '(?:\\S+\\.)?(?:Async|Behavior|Replay)?Subject|state',
);

const SUBSCRIBING = frameOf('\\S+\\.subscribe', '\\S*\\bintercepted \\[as subscribe\\]');
const DELIVERING = frameOf('\\S+\\._?(?:next|error|complete)');
const CONNECTING = frameOf('\\S+\\.(?:connect|subscribeTo)');

/** Operators subscribe their sources inside the user's call, so that is the outermost one. */
function subscriberIn(frames: string[]): string | undefined {
  const end = frames.findIndex((frame) => DELIVERING.test(frame));
  const own = end < 0 ? frames : frames.slice(0, end);
  const outermost = own.map((frame) => SUBSCRIBING.test(frame)).lastIndexOf(true);
  const caller = outermost < 0 ? undefined : frames[outermost + 1];
  return caller !== undefined && CONNECTING.test(caller) ? undefined : caller;
}

/** Where wrappers nest, each is called by the `proceed` of the next, which is on the same line. */
function isProceed(frame: string | undefined, seam: string): boolean {
  const lineOf = (text = ''): string | undefined => /:(\d+):\d+\)?$/.exec(text)?.[1];
  return lineOf(frame) === lineOf(seam);
}

/** The frame that has made `call`, among the frames of a stack that was taken inside it. */
export function callerIn(frames: string[], call: Call): string | undefined {
  if (call === 'subscription') return subscriberIn(frames);
  const seam = frames.findIndex((frame, i) => SEAM.test(frame) && !isProceed(frames[i + 1], frame));
  if (seam < 0) return undefined;
  let at = seam;
  for (const ours of { write: [WRITING], join: [JOINING, OPERATOR], node: [MAKING] }[call]) {
    while (ours.test(frames[at] ?? '')) at++;
  }
  // One that subscribes a subject, as in `a.subscribe(b)`, has no frame.
  return /\._(?:next|error|complete) /.test(frames[at] ?? '') ? undefined : frames[at];
}
