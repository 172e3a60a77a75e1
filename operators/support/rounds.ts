import { from, Observable, Subscriber, type ObservableInput, type OperatorFunction } from 'rxjs';
import { isOneOfSeveral, Renewal } from '../../src/engine/streams/renewal';
import { operate } from '../../src/engine/streams/rxjs-internals';
import { ifStream } from './unchecked';

/** So many rounds may run one inside another. An operator with no more than these stays stock. */
export const MAX_ROUNDS = 50;

/**
 * `repeat`, `retry` and `concat` subscribe a source when the one before it has ended. If each ends
 * as it is subscribed, RxJS does that by recursion, and overflows. This unwinds the stack now and
 * then, without a change to the stock operator: a round returns unstarted, and a loop starts it.
 */
export class Rounds {
  private isLooping = false;
  /** The rounds in a row that have ended as they were subscribed. */
  private streak = 0;
  private renewal: Renewal | null = null;
  private readonly unstarted: (() => void)[] = [];

  /** Runs `work`, which may lead to rounds, and then the rounds that have been put off. */
  run(work: () => void): void {
    if (this.isLooping) return work();
    this.isLooping = true;
    try {
      for (let next: typeof work | undefined = work; next; next = this.unstarted.shift()) {
        this.streak = 0;
        next();
      }
    } finally {
      this.isLooping = false;
    }
  }

  /** `source`, where each subscription is a round. */
  round<T>(source: Observable<T>): Observable<T> {
    return new Observable((subscriber) => {
      const start = (): void => {
        if (!source.subscribe(new Trigger(subscriber, this, false)).closed) this.streak = 0;
      };
      if (this.isLooping && ++this.streak > MAX_ROUNDS) {
        this.unstarted.push(() => subscriber.closed || start());
      } else if (isOneOfSeveral()) {
        (this.renewal ??= new Renewal()).run(start);
      } else {
        start();
      }
    });
  }

  /** `input`, where each value may start a round. */
  notifier(input: ObservableInput<unknown>): Observable<unknown> {
    const source = from(input);
    return new Observable((subscriber) => {
      source.subscribe(new Trigger(subscriber, this, true));
    });
  }
}

/** Passes on inside the loop whatever may start a round. */
class Trigger<T> extends Subscriber<T> {
  constructor(
    out: Subscriber<T>,
    private readonly rounds: Rounds,
    private readonly byValue: boolean,
  ) {
    super(out);
  }

  protected override _next(value: T): void {
    if (this.byValue) this.rounds.run(() => super._next(value));
    else super._next(value);
  }

  protected override _error(error: unknown): void {
    this.rounds.run(() => super._error(error));
  }

  protected override _complete(): void {
    this.rounds.run(() => super._complete());
  }
}

/** @param make Gives the stock operator that subscribes its source again, for one subscription. */
export function inRounds<T>(
  make: (rounds: Rounds) => OperatorFunction<T, T>,
): OperatorFunction<T, T> {
  return operate((source, subscriber) => {
    const rounds = new Rounds();
    rounds.run(() => make(rounds)(rounds.round(source)).subscribe(subscriber));
  });
}

/** @param join Gives the stock Observable that subscribes the inputs one after another. */
export function oneByOne<T>(
  inputs: unknown[],
  join: (inputs: Observable<unknown>[]) => Observable<T>,
): Observable<T> {
  if (inputs.length <= MAX_ROUNDS) return join(inputs as Observable<unknown>[]);
  return new Observable((subscriber) => {
    const rounds = new Rounds();
    const sources = inputs.map((input) => ifStream(input, (source) => rounds.round(source)));
    rounds.run(() => join(sources).subscribe(subscriber));
  });
}
