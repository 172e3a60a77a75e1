import {
  from,
  take,
  type Observable,
  type ObservableInput,
  type ShareConfig,
  type SubjectLike,
  type Subscriber,
  type Subscription,
} from 'rxjs';
import { settleForNewcomer } from '../engine/newcomer';
import { Relay } from '../engine/relay';
import { sinkOf } from '../engine/rxjs-internals';
import { hubOf } from './hub-subject';
import { Subject } from './subject';

type ResetRule = boolean | ((error: unknown) => ObservableInput<unknown>);

/** One run of a source, shared by its subscribers under the rules of RxJS's `share`. */
export class Sharing<T> {
  private subject: SubjectLike<T> | null = null;
  private connection: Relay<T> | null = null;
  private pendingReset: Subscription | undefined = undefined;
  private subscribers = 0;
  private ended = false;

  constructor(private readonly config: ShareConfig<T>) {}

  subscribe(source: Observable<T>, subscriber: Subscriber<T>): void {
    // What is on its way may end this run, and that decides whether the newcomer starts another.
    const hub = this.subject && hubOf(this.subject);
    if (hub) settleForNewcomer(hub);
    this.subscribers++;
    if (!this.ended) this.cancelReset();
    const subject = (this.subject ??= this.config.connector?.() ?? new Subject<T>());
    subscriber.add(() => {
      if (--this.subscribers !== 0 || this.ended) return;
      this.resetOn(this.config.resetOnRefCountZero as ResetRule, () => this.disconnect());
    });
    subject.subscribe(subscriber);
    if (this.connection === null && this.subscribers > 0) this.connect(source, subject, subscriber);
  }

  private connect(source: Observable<T>, subject: SubjectLike<T>, first: Subscriber<T>): void {
    this.connection = new Relay(subject, hubOf(subject), (failed, error) => {
      this.ended = true;
      this.cancelReset();
      const { resetOnError, resetOnComplete } = this.config;
      this.resetOn(failed ? resetOnError : resetOnComplete, () => this.reset(), failed, error);
    });
    // A run that ends with its last subscriber is as much that subscriber's code as any operator.
    const endsWithSubscribers = (this.config.resetOnRefCountZero ?? true) === true;
    this.connection.connectTo(source, (endsWithSubscribers && sinkOf(first)?.guard) || null);
  }

  private resetOn(
    rule: ResetRule = true,
    reset: () => void,
    failed = false,
    error?: unknown,
  ): void {
    if (rule === true) reset();
    if (typeof rule !== 'function') return;
    const notifier = from(failed ? rule(error) : (rule as () => ObservableInput<unknown>)());
    this.pendingReset = notifier.pipe(take(1)).subscribe(reset);
  }

  private cancelReset(): void {
    this.pendingReset?.unsubscribe();
    this.pendingReset = undefined;
  }

  private reset(): void {
    this.cancelReset();
    this.connection = this.subject = null;
    this.ended = false;
  }

  private disconnect(): void {
    const { connection } = this;
    this.reset();
    connection?.intake.unsubscribe();
  }
}
