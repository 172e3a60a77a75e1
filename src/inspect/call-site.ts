/** Finds the line of the user's code from which a call into the library came. */
import { callerIn, type Call } from './bundled-frames';

/** Each operator of a pipeline that is being subscribed takes several frames. */
const MAX_FRAMES = 500;

/** The `file:line:column` that ends a frame, as V8 (`at f (…)`) and the others (`f@…`) print it. */
const LOCATION = /^(?:\s*at (?:async )?(?:.*? \()?|.*?@)(.+:\d+:\d+)\)?$/;

/** Where this module lies in a checkout or in the package. In a bundle it lies elsewhere. */
const OWN_PATH = /(?:(?:dist[\\/](?:esm|bundler)[\\/])?src[\\/]inspect|dist[\\/]node)[\\/][^\\/]+$/;

/** A place in the user's code. Taking one is cheap; the stack is read when it is printed. */
export class CallSite {
  private readonly error: Error;

  /** @param call What the user has called. Without it, a bundle gives no place. */
  constructor(private readonly call?: Call) {
    const engine = Error as { stackTraceLimit?: number };
    const { stackTraceLimit } = engine;
    engine.stackTraceLimit = MAX_FRAMES;
    this.error = new Error();
    engine.stackTraceLimit = stackTraceLimit;
  }

  toString(): string {
    return this.find() ?? 'an unknown place';
  }

  /** `file:line:column` of the nearest caller, preferring the application to its dependencies. */
  find(): string | undefined {
    const frames = (this.error.stack ?? '').split('\n').filter((frame) => LOCATION.test(frame));
    const [own = '', ...callers] = frames.map((frame) => LOCATION.exec(frame)![1]);
    const sharesFile = !OWN_PATH.test(own) && !own.includes('node_modules');
    const caller = sharesFile && this.call !== undefined && callerIn(frames, this.call);
    if (caller) return LOCATION.exec(caller)![1];
    const library = OWN_PATH.test(own)
      ? ['src', 'operators', 'dist'].map(
          (folder) => `${slashed(own.replace(OWN_PATH, ''))}${folder}/`,
        )
      : [slashed(own.replace(/\d+:\d+$/, ''))];
    const foreign = callers.filter((caller) => {
      const path = slashed(caller);
      return (
        !/^node:|\/node_modules\/rxjs\//.test(path) && !library.some((p) => path.startsWith(p))
      );
    });
    return foreign.find((at) => !at.includes('node_modules')) ?? foreign[0];
  }
}

function slashed(path: string): string {
  return path.replaceAll('\\', '/');
}
