/** Also of another realm. */
export function isError(value: unknown): value is Error {
  return value instanceof Error || Object.prototype.toString.call(value) === '[object Error]';
}

export function toError(thrown: unknown): Error {
  if (isError(thrown)) return thrown;
  const message = (thrown as Partial<Error> | null)?.message ?? thrown;
  return new Error(typeof message === 'object' ? 'An object was thrown.' : String(message));
}

/** Why a value cannot be sent, and where it lies in what was to be sent. */
export class Unsendable extends Error {
  path: PropertyKey[] = [];

  constructor(
    what: string,
    readonly cure = 'Send plain data: objects, arrays, Maps, Sets, Dates, Errors and primitives.',
  ) {
    super(what);
  }
}

const SHOWN_STEPS = 6;

/** The error for the source `name`, whose value could not be read or encoded. */
export function cannotSend(name: string, cause: unknown): Error {
  const start = `expose() cannot send "${name}"`;
  if (!(cause instanceof Unsendable)) {
    return new Error(`${start}, because reading it fails: ${toError(cause).message}`, { cause });
  }
  const { message, path, cure } = cause;
  const steps =
    path.slice(0, SHOWN_STEPS).map(String).join('.') + (path.length > SHOWN_STEPS ? '…' : '');
  return new TypeError(`${start}: it has ${message}${steps && ` at ${steps}`}. ${cure}`);
}

/** Throws unless a part of a message is as the format says. */
export function check(isRight: boolean, otherwise: string): asserts isRight {
  if (!isRight) throw new TypeError(otherwise);
}

/** The error for a message that failed a `check`. */
export function malformed(caller: string, cause: unknown): Error {
  return new TypeError(
    `${caller}() ignored a malformed message: ${toError(cause).message.replace(/\.$/, '')}. ` +
      'Let only expose() and mirror() write to this channel.',
    { cause },
  );
}
