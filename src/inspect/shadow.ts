/** What a join makes of its inputs in some order, found by giving them to RxJS's own operator. */
import {
  buffer,
  catchError,
  combineLatest,
  concatWith,
  EMPTY,
  ignoreElements,
  merge,
  race,
  sample,
  skipUntil,
  NEVER,
  Observable,
  takeUntil,
  tap,
  withLatestFrom,
  type Subscriber,
} from 'rxjs';
import { Kind, notify } from '../engine/core/notification';
import { unwatched } from './stock-joins';

/** Stands for a value, which a recording must not keep. Equal values have equal keys. */
export interface Token {
  readonly text: string;
  readonly key: string;
}

/** One notification at one input of a join. */
export interface Input extends Token {
  readonly rank: number;
  readonly kind: Kind;
}

type Model = (inputs: Observable<Token>[]) => Observable<Token | Token[]>;

/** The inputs are by rank. These operators run no callback that decides what they emit. */
const MODELS: Record<string, Model> = {
  combineLatest: (inputs) => combineLatest(inputs),
  withLatestFrom: ([source, ...others]) => source.pipe(withLatestFrom(...others)),
  merge: (inputs) => merge(...inputs),
  race: (inputs) => race(inputs),
  takeUntil: ([notifier, source]) => source.pipe(takeUntil(notifier)),
  skipUntil: ([notifier, source]) => source.pipe(skipUntil(notifier)),
  sample: ([source, notifier]) => source.pipe(sample(notifier)),
  buffer: ([source, notifier]) => source.pipe(buffer(notifier)),
};

const plain = (text: string): Token => ({ text, key: text });

/** A value that came before the recording began, or what only a run on RxJS could tell. */
export const UNSEEN = plain('…');

export function tokenOf({ kind, text, key }: Omit<Input, 'rank'>): Token {
  if (kind === Kind.Next) return { text, key };
  return plain(kind === Kind.Error ? `error ${text}` : 'complete');
}

export function hasModel(operator: string): boolean {
  return Object.hasOwn(MODELS, operator);
}

export class Shadow {
  private readonly inputs: Subscriber<Token>[] = [];
  private readonly output: Token[] = [];

  constructor(operator: string, size: number) {
    // No subjects: a recording would take their values for the program's.
    const input = (_: unknown, rank: number): Observable<Token> =>
      new Observable((subscriber) => void (this.inputs[rank] = subscriber));
    const noted = tap<Token | Token[]>({
      next: (value) => this.output.push(Array.isArray(value) ? listOf(value) : value),
      error: (error: Token) => this.output.push(plain(`error ${error.text}`)),
      complete: () => this.output.push(plain('complete')),
    });
    // Nor does anything reach the subscriber at the end.
    const model = MODELS[operator](Array.from({ length: size }, input));
    unwatched(() =>
      model
        .pipe(
          noted,
          ignoreElements(),
          catchError(() => EMPTY),
          concatWith(NEVER),
        )
        .subscribe(),
    );
  }

  /** Whether the operator still listens to that input. */
  hears(rank: number): boolean {
    return this.inputs[rank]?.closed === false;
  }

  /** Returns what the operator emits for `inputs`. */
  feed(inputs: readonly Input[]): Token[] {
    for (const { rank, kind, text, key } of inputs) {
      if (this.hears(rank)) notify(this.inputs[rank], kind, { text, key });
    }
    return this.output.splice(0);
  }
}

function listOf(tokens: Token[]): Token {
  const all = (part: keyof Token): string => `[${tokens.map((token) => token[part]).join(', ')}]`;
  return { text: all('text'), key: all('key') };
}
