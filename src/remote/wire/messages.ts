/**
 * The messages. Each is the JSON text of an object with `lockstep`, the format's version, and `type`.
 *
 *   reader            server
 *   ping        →
 *               ←     beat       where the server stands
 *   ask         →                if that is not where the reader stands
 *               ←     snapshot
 *               ←     turn, turn, turn, …
 *
 * A *run* is one call of `expose`. `seq` counts its turns.
 */
import { isObject, type Data } from '../../models/plain';
import { check, malformed } from './errors';
import { decode } from './values';

const VERSION = 1;

export type Kind = 'signal' | 'stream' | 'list' | 'map' | 'set' | 'model';

/** `next` carries a value, an event, deltas or patches. */
export type Op = 'next' | 'error' | 'complete';

export type Change = readonly [name: string, op: Op, payload?: unknown];

/** One source in a snapshot. `count` counts its changes. A stream has an `op` only if it has ended. */
export type Entry = readonly [name: string, kind: Kind, count: number, op?: Op, payload?: unknown];

export type FromReader =
  | { type: 'ping' }
  | { type: 'ask'; id: number }
  /** The reader has got through all that came before the beat with this `sent`. */
  | { type: 'ack'; run: string; sent: number };

export type FromServer = { run: string; seq: number } & (
  | { type: 'beat'; sent?: number }
  | { type: 'snapshot'; id: number; entries: unknown[] }
  | { type: 'turn'; steps: unknown[] }
  /** It stands in for a turn, or with an `id` for a snapshot, that could not be sent. */
  | { type: 'fault'; reason: string; id?: number }
  | { type: 'end' }
);

export type Message = FromReader | FromServer;

export const isCount = (value: unknown): value is number =>
  Number.isSafeInteger(value) && (value as number) >= 0;

const isFromRun = ({ run, seq }: Data): boolean => typeof run === 'string' && isCount(seq);

const SHAPES = new Map<unknown, (message: Data) => boolean>([
  ['ping', () => true],
  ['ask', ({ id }) => isCount(id)],
  ['ack', ({ run, sent }) => typeof run === 'string' && isCount(sent)],
  ['beat', (message) => isFromRun(message) && isCount(message.sent ?? 0)],
  ['snapshot', (it) => isFromRun(it) && isCount(it.id) && Array.isArray(it.entries)],
  ['turn', (message) => isFromRun(message) && Array.isArray(message.steps)],
  ['fault', (message) => isFromRun(message) && typeof message.reason === 'string'],
  ['end', isFromRun],
]);

export function write(message: Message): string {
  return JSON.stringify({ lockstep: VERSION, ...message });
}

/** @param steps The JSON of each step's changes, joined by commas. */
export function writeTurn(run: string, seq: number, steps: string): string {
  return `{"lockstep":${VERSION},"type":"turn","run":"${run}","seq":${seq},"steps":[${steps}]}`;
}

/** @param entries The JSON of the entries, joined by commas. */
export function writeSnapshot(run: string, seq: number, id: number, entries: string): string {
  return `{"lockstep":${VERSION},"type":"snapshot","run":"${run}","seq":${seq},"id":${id},"entries":[${entries}]}`;
}

export class OtherVersion extends TypeError {
  /** @param isPing Whether an answer is due, from which the peer learns of the mismatch too. */
  constructor(
    caller: string,
    version: number,
    readonly isPing: boolean,
  ) {
    super(
      `${caller}() ignored a message in format ${version}, because it reads format ${VERSION}. ` +
        'Use the same release of rx-lockstep on both sides.',
    );
  }
}

/** Checks all but a message's steps or entries, and throws an error that is fit for the user. */
export function read(caller: string, data: unknown, maxMessage: number): Message {
  if (typeof data === 'string' && data.length > maxMessage) {
    throw new RangeError(
      `${caller}() ignored a message of ${data.length} characters, because maxMessage is ` +
        `${maxMessage}. Send less, or raise maxMessage.`,
    );
  }
  let message: unknown;
  try {
    check(typeof data === 'string', 'it is not text');
    message = decode(data);
    check(isObject(message) && isCount(message.lockstep), 'it has no format version');
    if (message.lockstep === VERSION) {
      const isWellFormed = SHAPES.get(message.type);
      check(isWellFormed !== undefined, 'its type is unknown');
      check(isWellFormed(message), `a ${message.type as string} lacks one of its fields`);
      return message as Message;
    }
  } catch (error) {
    throw malformed(caller, error);
  }
  throw new OtherVersion(caller, message.lockstep, message.type === 'ping');
}

/** A name that nobody else has. It is no secret, and safe in JSON and in a NATS subject. */
export function newId(): string {
  return Math.random().toString(36).slice(2, 12);
}
