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
import { sinkOf } from '../engine/streams/intake';
import { pullPast } from '../engine/streams/newcomer';
import { Relay, SubscribersGuard } from '../engine/streams/relay';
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
    if (hub) pullPast(hub, subscriber);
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
    const hub = hubOf(subject);
    this.connection = new Relay(subject, hub, (failed, error) => {
      this.ended = true;
      this.cancelReset();
      const { resetOnError, resetOnComplete } = this.config;
      this.resetOn(failed ? resetOnError : resetOnComplete, () => this.reset(), failed, error);
    });
    const endsWithSubscribers = (this.config.resetOnRefCountZero ?? true) === true;
    const isGuarded = hub && endsWithSubscribers && sinkOf(first)?.guard;
    this.connection.connectTo(source, isGuarded ? new SubscribersGuard(hub) : null, first);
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
