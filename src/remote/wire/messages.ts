/**
 * The messages. Each is the JSON text of an object with `lockstep`, the format's version, and `type`.
 * A turn alone is an array, `[version, run, seq, ...steps]`, which parses in half the time.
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

/**
 * A step is a flat array of changes: `[source, payload, source, payload, …]`. `source` is the index
 * of an entry in the run's snapshots. `~index` ends that source, with an error or else with `null`.
 */
export type Step = readonly unknown[];

/** One source in a snapshot. `count` counts its changes. A stream has an `op` only if it has ended. */
export type Entry = readonly [name: string, kind: Kind, count: number, op?: Op, payload?: unknown];

export type FromReader =
  | { type: 'ping' }
  | { type: 'ask'; id: number }
  /** The reader has got through all that came before the beat with this `sent`. */
  | { type: 'ack'; run: number; sent: number };

export type FromServer = { run: number; seq: number } & (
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

const isFromRun = ({ run, seq }: Data): boolean => isCount(run) && isCount(seq);

const SHAPES = new Map<unknown, (message: Data) => boolean>([
  ['ping', () => true],
  ['ask', ({ id }) => isCount(id)],
  ['ack', ({ run, sent }) => isCount(run) && isCount(sent)],
  ['beat', (message) => isFromRun(message) && isCount(message.sent ?? 0)],
  ['snapshot', (it) => isFromRun(it) && isCount(it.id) && Array.isArray(it.entries)],
  ['fault', (message) => isFromRun(message) && typeof message.reason === 'string'],
  ['end', isFromRun],
]);

export function write(message: Exclude<Message, { type: 'turn' | 'snapshot' }>): string {
  return JSON.stringify({ lockstep: VERSION, ...message });
}

/** @param steps The JSON of each step's changes, joined by commas. */
export function writeTurn(run: number, seq: number, steps: string): string {
  return `[${VERSION},${run},${seq},${steps}]`;
}

/** @param entries The JSON of the entries, joined by commas. */
export function writeSnapshot(run: number, seq: number, id: number, entries: string): string {
  return `{"lockstep":${VERSION},"type":"snapshot","run":${run},"seq":${seq},"id":${id},"entries":[${entries}]}`;
}

/** A server need not parse the turns that travel the other way on its channel. */
export function isTurn(data: unknown): boolean {
  return typeof data === 'string' && data.startsWith(`[${VERSION},`);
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
  let message: Data;
  try {
    check(typeof data === 'string', 'it is not text');
    const json = decode(data);
    if (Array.isArray(json) && json[0] === VERSION) {
      const [, run, seq] = json as unknown[];
      check(isCount(run) && isCount(seq) && json.length > 3, 'a turn lacks one of its fields');
      return { type: 'turn', run, seq, steps: json.slice(3) };
    }
    message = Array.isArray(json) ? { lockstep: json[0] } : isObject(json) ? json : {};
    check(isCount(message.lockstep), 'it has no format version');
    if (message.lockstep === VERSION) {
      const isWellFormed = SHAPES.get(message.type);
      check(isWellFormed !== undefined, 'its type is unknown');
      check(isWellFormed(message), `a ${message.type as string} lacks one of its fields`);
      return message as Message;
    }
  } catch (error) {
    throw malformed(caller, error);
  }
  throw new OtherVersion(caller, message.lockstep as number, message.type === 'ping');
}

/** It tells a run from those before it, and is small enough to parse as an integer. */
export function newRun(): number {
  return Math.floor(Math.random() * 1e9);
}
