import { EventEmitter } from 'node:events';
import { expose, mirror } from 'rx-lockstep/remote';

export const HEARTBEAT = 1000;

/** One end of a `Wire`, shaped like a port of Node's. */
class End extends EventEmitter {
  /** What this end has posted, and the other has yet to get. */
  readonly outbox: string[] = [];

  postMessage(text: string) {
    this.outbox.push(text);
  }
}

/** A channel whose messages move only when a test moves them. */
export class Wire {
  readonly server = new End();
  readonly reader = new End();

  toReader(...messages: unknown[]) {
    for (const message of messages) this.reader.emit('message', message);
  }

  toServer(...messages: unknown[]) {
    for (const message of messages) this.server.emit('message', message);
  }

  /** Takes what the server has posted off the wire. */
  take(): string[] {
    return this.server.outbox.splice(0);
  }

  /** Delivers in order, until both sides are silent. */
  flush() {
    while (this.server.outbox.length + this.reader.outbox.length > 0) {
      this.toReader(...this.take());
      this.toServer(...this.reader.outbox.splice(0));
    }
  }

  heartbeat(times = 1) {
    for (let i = 0; i < times; i++) {
      jest.advanceTimersByTime(HEARTBEAT);
      this.flush();
    }
  }
}

export function useFakeHeartbeats() {
  beforeEach(() => jest.useFakeTimers({ doNotFake: ['queueMicrotask', 'nextTick'] }));
  afterEach(() => {
    jest.clearAllTimers();
    jest.useRealTimers();
  });
}

/** Exposes and mirrors `sources`. `errors()` gives what each side has reported since it was last called. */
export async function connect(sources, serverOptions = {}, readerOptions = {}) {
  const wire = new Wire();
  const reported = { server: [], reader: [] };
  const noteOn = (side) => ({ onError: ({ message }) => reported[side].push(message) });
  const serving = expose(wire.server, sources, { ...noteOn('server'), ...serverOptions });
  const waiting = mirror<any>(wire.reader, { ...noteOn('reader'), ...readerOptions });
  wire.flush();
  const errors = async () => {
    await Promise.resolve();
    return { server: reported.server.splice(0), reader: reported.reader.splice(0) };
  };
  return { wire, serving, errors, twins: (await waiting) as any };
}

export const NO_ERRORS = { server: [], reader: [] };
