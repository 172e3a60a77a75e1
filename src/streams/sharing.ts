import {
  from,
  take,
  type ObservableInput,
  type Observer,
  type ShareConfig,
  type SubjectLike,
  type Subscriber,
  type Subscription,
} from 'rxjs';
import { sinkOf, type Intake } from '../engine/streams/intake';
import { addFinalizer } from '../engine/streams/lean-subscriber';
import { pullPast } from '../engine/streams/newcomer';
import { Relay, SubscribersGuard } from '../engine/streams/relay';
import { throwsSynchronously } from '../engine/streams/rxjs-internals';
import { hubOf } from './hub-subject';
import { PrivateSubject } from './private-subject';

/** RxJS's options, where the connector may make a private subject too. */
export interface Rules<T> extends Omit<ShareConfig<T>, 'connector'> {
  connector?: (() => SubjectLike<T> | PrivateSubject<T>) | undefined;
}

type ResetRule = boolean | ((error: unknown) => ObservableInput<unknown>);

/** One run of a source, shared by its subscribers under the rules of RxJS's `share`. */
export class Sharing<T> {
  private subject: SubjectLike<T> | PrivateSubject<T> | null = null;
  private connection: Relay<T> | null = null;
  private pendingReset: Subscription | undefined = undefined;
  private subscribers = 0;
  private ended = false;

  constructor(private readonly config: Rules<T>) {}

  /** Returns what is to be connected to the source, if this subscriber starts a run. */
  subscribe(subscriber: Subscriber<T>): Intake | null {
    // What is on its way may end this run, and that decides whether the newcomer starts another.
    const hub = this.subject && hubOf(this.subject);
    if (hub) pullPast(hub, subscriber);
    this.subscribers++;
    if (!this.ended) this.cancelReset();
    const subject = (this.subject ??= this.config.connector?.() ?? new PrivateSubject<T>());
    addFinalizer(subscriber, () => {
      if (--this.subscribers !== 0 || this.ended) return;
      const rule = (this.config.resetOnRefCountZero ?? true) as ResetRule;
      // The usual case, with few frames for each share of a chain.
      if (rule === true) this.reset()?.intake.unsubscribe();
      else this.resetOn(rule, () => this.reset()?.intake.unsubscribe());
    });
    subject.subscribe(subscriber);
    return this.connection === null && this.subscribers > 0
      ? this.start(subject, subscriber)
      : null;
  }

  private start(subject: Observer<T>, first: Subscriber<T>): Intake {
    const hub = hubOf(subject);
    this.connection = new Relay(subject, hub, (failed, error) => {
      this.ended = true;
      this.cancelReset();
      const { resetOnError, resetOnComplete } = this.config;
      this.resetOn(failed ? resetOnError : resetOnComplete, () => this.reset(), failed, error);
    });
    const endsWithSubscribers = (this.config.resetOnRefCountZero ?? true) === true;
    const isGuarded = hub && endsWithSubscribers && sinkOf(first)?.guard;
    if (subject instanceof PrivateSubject && !throwsSynchronously())
      this.connection.straightTo = hub;
    return this.connection.for(isGuarded ? new SubscribersGuard(hub) : null, first);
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

  /** Returns the connection that it lets go of. */
  private reset(): Relay<T> | null {
    const { connection } = this;
    this.cancelReset();
    this.connection = this.subject = null;
    this.ended = false;
    return connection;
  }
}
