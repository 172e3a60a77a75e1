/**
 * The side of `mirror`. It applies only the turn that comes next. Any sign of a later one, or of
 * another run, makes it stale, and it asks for a snapshot.
 */
import { reportUnhandled } from '../../engine/core/errors';
import { withinTurn } from '../../engine/core/turn';
import { batch } from '../../signals/batch';
import { state } from '../../signals/state';
import type { Link, Listener } from '../links/link';
import type { Settings } from '../options';
import type { ConnectionState } from '../types';
import { malformed, toError } from '../wire/errors';
import { read, write, type FromReader, type FromServer, type Message } from '../wire/messages';
import { OtherSources, Replica } from './replica';

/** After this many heartbeats with no message it is stale, and after that many it reconnects. */
const STALE_AFTER = 3;
const RECONNECT_AFTER = 30;

export interface Outcome {
  /** The first snapshot has been applied. */
  ready(): void;
  /** It cannot go on: the channel has closed, or something failed before the first snapshot. */
  ended(reason: Error): void;
}

/** One batch. No writer is there to take the errors of effects, so they are reported the RxJS way. */
function asTurn(writes: () => void): void {
  try {
    batch(writes);
  } catch (error) {
    reportUnhandled(error);
  }
}

export class Reader implements Listener {
  readonly replica = new Replica();
  readonly connection = state<ConnectionState>('stale', { name: 'connection' });
  private readonly link: Link;
  private readonly timer: ReturnType<typeof setInterval>;
  /** The run and the turn that the twins show. */
  private run: number | null = null;
  private seq = 0;
  private asks = 0;
  /** The asks made before it took up this run. A run that answers one of them may be an older one. */
  private earlierAsks = 0;
  /** Whether it has asked since the last heartbeat, and got no answer. */
  private isAsking = false;
  private silence = 0;
  /** So that a fault is reported once, although each heartbeat runs into it. */
  private latestFault = '';

  constructor(
    open: (listener: Listener) => Link,
    private readonly settings: Settings,
    private readonly outcome: Outcome,
  ) {
    this.link = open(this);
    this.timer = setInterval(() => this.onHeartbeat(), settings.heartbeat);
    // In Node, the channel alone decides whether the process lives on.
    (this.timer as { unref?(): void }).unref?.();
  }

  close(): void {
    clearInterval(this.timer);
    this.link.release();
    batch(() => {
      this.connection.value = 'closed';
      this.replica.close();
    });
  }

  receive(data: unknown): void {
    let message: Message;
    try {
      message = read('mirror', data, this.settings.maxMessage);
    } catch (error) {
      return this.failed(error);
    }
    // These are for an `expose` on this side of the same channel.
    if (message.type === 'ping' || message.type === 'ask' || message.type === 'ack') return;
    this.silence = 0;
    const handle = (): void => this.handle(message);
    if (message.type === 'turn' && message.steps.length > 1) withinTurn(handle);
    else asTurn(handle);
  }

  opened(): void {
    this.isAsking = false;
    this.send({ type: 'ping' });
  }

  disconnected(isFinal: boolean): void {
    this.silence = 0;
    asTurn(() => {
      if (!isFinal) return this.show('stale');
      this.outcome.ended(
        new Error(
          'mirror() got no snapshot before its channel closed. Call expose() at its other end.',
        ),
      );
    });
  }

  failed(error: unknown): void {
    if (this.run === null) this.outcome.ended(toError(error));
    else this.settings.report(error);
  }

  private handle(message: FromServer): void {
    const isSameRun = message.run === this.run;
    const lead = isSameRun ? message.seq - this.seq : Infinity;
    switch (message.type) {
      case 'turn':
        if (lead === 1) this.applyTurn(message.steps);
        else if (lead > 1) this.ask();
        return;
      case 'beat':
        if (message.sent) this.send({ type: 'ack', run: message.run, sent: message.sent });
        if (lead === 0) this.show('live');
        else if (lead > 0) this.ask();
        return;
      case 'snapshot':
        if (isSameRun ? lead >= 0 : message.id > this.earlierAsks) this.applySnapshot(message);
        return;
      case 'fault':
        if (lead > 0) this.onFault(message.reason, message.id !== undefined);
        return;
      case 'end':
        if (isSameRun) this.show('stale');
        this.isAsking = false;
    }
  }

  private applyTurn(steps: unknown[]): void {
    try {
      this.replica.applyTurn(steps);
      this.seq++;
      this.show('live');
    } catch (error) {
      this.failed(malformed('mirror', error));
      this.ask();
    }
  }

  private applySnapshot({ run, seq, entries }: FromServer & { type: 'snapshot' }): void {
    const isFirst = this.run === null;
    try {
      this.replica.applySnapshot(entries, run === this.run);
    } catch (error) {
      return this.reportOnce(error instanceof OtherSources ? error : malformed('mirror', error));
    }
    if (run !== this.run) this.earlierAsks = this.asks;
    this.run = run;
    this.seq = seq;
    this.isAsking = false;
    this.latestFault = '';
    this.show('live');
    if (isFirst) this.outcome.ready();
  }

  /** After a snapshot has failed, the next turn or heartbeat is the time to ask again. */
  private onFault(reason: string, isAnswer: boolean): void {
    if (isAnswer) this.isAsking = false;
    else this.ask();
    if (!isAnswer && this.run === null) return;
    const outcome = this.run === null ? 'got no snapshot' : 'is behind';
    this.reportOnce(new Error(`mirror() ${outcome}, because the other side failed: ${reason}`));
  }

  private reportOnce(error: Error): void {
    if (error.message !== this.latestFault) this.failed(error);
    this.latestFault = error.message;
  }

  private ask(): void {
    this.show('stale');
    if (this.isAsking) return;
    this.isAsking = true;
    this.send({ type: 'ask', id: ++this.asks });
  }

  /**
   * It pings even if an ask is unanswered. The beat comes after a snapshot that is on its way, so a
   * large one is not asked for twice.
   */
  private onHeartbeat(): void {
    this.opened();
    if (++this.silence > STALE_AFTER) asTurn(() => this.show('stale'));
    if (this.silence > RECONNECT_AFTER) this.link.reconnect?.();
  }

  private show(next: ConnectionState): void {
    if (this.connection.value !== 'closed') this.connection.value = next;
  }

  private send(message: FromReader): void {
    try {
      this.link.send(write(message));
    } catch (error) {
      this.failed(error);
    }
  }
}
