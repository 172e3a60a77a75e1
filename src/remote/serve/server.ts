/** The side of `expose`. It has no timer and keeps no turn: a reader that misses one asks anew. */
import type { Channel } from '../links/channel';
import type { Link, Listener } from '../links/link';
import { openLink } from '../links/open-link';
import type { Settings } from '../options';
import { toError } from '../wire/errors';
import {
  isTurn,
  newRun,
  OtherVersion,
  read,
  write,
  writeSnapshot,
  writeTurn,
} from '../wire/messages';
import { Journal } from './journal';
import type { Source } from './sources';

/** About what a queued message costs beside its text. */
const OVERHEAD = 200;

export class Server implements Listener {
  private readonly run = newRun();
  private seq = 0;
  private readonly journal: Journal;
  private readonly link: Link;
  /** Whether a reader has had a snapshot, and no turn has been skipped since. */
  private isFollowed = false;
  /** The size of all that was sent: by now, by the latest beat, and by the latest beat to be read. */
  private sent = 0;
  private announced = 0;
  private acknowledged = 0;
  /** So that a fault is reported once, however many readers run into it, and however often. */
  private latestFault = '';
  private hasEnded = false;

  constructor(
    channel: Channel,
    byName: ReadonlyMap<string, Source>,
    private readonly settings: Settings,
    private readonly onClose: () => void,
  ) {
    this.journal = new Journal(byName, settings.maxMessage, (steps) => this.sendTurn(steps));
    this.link = openLink('expose', channel, this, settings);
  }

  /** Serves until the current scope ends. */
  start(): void {
    this.journal.follow();
    this.sendBeat();
  }

  /** Call it when that scope has ended. What the turn under way has changed so far is not sent. */
  end(): void {
    this.hasEnded = true;
    this.send(write({ type: 'end', run: this.run, seq: this.seq }));
    this.link.release();
  }

  receive(data: unknown, from?: string): void {
    if (isTurn(data)) return;
    try {
      const message = read('expose', data, this.settings.maxMessage);
      if (message.type === 'ping') this.sendBeat(from);
      else if (message.type === 'ask') this.sendSnapshot(message.id, from);
      else if (message.type === 'ack' && message.run === this.run && message.sent <= this.sent) {
        this.acknowledged = Math.max(this.acknowledged, message.sent);
      }
    } catch (error) {
      this.failed(error);
      if (error instanceof OtherVersion && error.isPing) this.sendBeat(from);
    }
  }

  opened(): void {
    this.sendBeat();
  }

  disconnected(): void {
    this.onClose();
  }

  failed(error: unknown): void {
    this.settings.report(error);
  }

  private get isBackedUp(): boolean {
    return this.sent - this.acknowledged > this.settings.maxBacklog;
  }

  private sendTurn(steps: string | Error): void {
    if (this.hasEnded) return;
    this.seq++;
    if (this.isFollowed && this.isBackedUp) {
      // From this beat the reader learns, once it has got that far, that it needs a snapshot.
      this.isFollowed = false;
      this.sendBeat();
    }
    if (typeof steps !== 'string') this.sendFault(steps);
    else if (this.isFollowed) {
      const fault = this.sendData('turn', writeTurn(this.run, this.seq, steps));
      if (fault !== null) this.sendFault(fault);
    }
  }

  private sendSnapshot(id: number, to: string | undefined): void {
    if (this.isBackedUp) return this.sendBeat(to);
    this.isFollowed = true;
    const entries = this.journal.snapshot();
    const fault =
      typeof entries === 'string'
        ? this.sendData('snapshot', writeSnapshot(this.run, this.seq, id, entries), to)
        : entries;
    if (fault === null) this.latestFault = '';
    else this.sendFault(fault, id, to);
  }

  /** Returns the reason, if it cannot be sent. */
  private sendData(what: string, text: string, to?: string): Error | null {
    const { maxMessage } = this.settings;
    if (text.length > maxMessage) {
      return new RangeError(
        `expose() cannot send a ${what} of ${text.length} characters, because maxMessage is ` +
          `${maxMessage}. Send less, or raise maxMessage on both sides.`,
      );
    }
    try {
      this.link.send(text, to);
    } catch (cause) {
      return new Error(
        `expose() cannot send a ${what} of ${text.length} characters, because the channel refuses ` +
          `it: ${toError(cause).message}. Send less, or raise the channel's limit.`,
        { cause },
      );
    }
    this.addToBacklog(text);
    return null;
  }

  private sendFault(fault: Error, id?: number, to?: string): void {
    const { message: reason } = fault;
    if (reason !== this.latestFault) this.failed(fault);
    this.latestFault = reason;
    if (!this.isFollowed) return;
    const text = write({ type: 'fault', run: this.run, seq: this.seq, reason, id });
    this.send(text, to);
    this.addToBacklog(text);
  }

  /** Each quarter of the allowed backlog is followed by a beat, which the reader acknowledges. */
  private addToBacklog(text: string): void {
    if (this.link.isShared) return;
    this.sent += text.length + OVERHEAD;
    if (this.sent - this.announced > this.settings.maxBacklog / 4) this.sendBeat();
  }

  private sendBeat(to?: string): void {
    const { run, seq, sent, acknowledged } = this;
    this.announced = sent;
    this.send(write({ type: 'beat', run, seq, sent: sent > acknowledged ? sent : undefined }), to);
  }

  private send(text: string, to?: string): void {
    try {
      this.link.send(text, to);
    } catch (error) {
      this.failed(error);
    }
  }
}
