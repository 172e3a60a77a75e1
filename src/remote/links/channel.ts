/** What is needed of each kind of channel. Neither the DOM's types nor Node's nor a client's are. */

/** A `MessagePort`, a `Worker` or a worker's `self`, in a browser or in Node. */
export interface Port {
  postMessage(message: string): void;
}

/** A `WebSocket`: the platform's, or that of the package `ws`. */
export interface Socket {
  readonly readyState: number;
  readonly bufferedAmount: number;
  send(message: string): void;
  close(): void;
}

export interface NatsMessage {
  readonly data: Uint8Array;
  readonly reply?: string;
}

export interface NatsConnection {
  publish(subject: string, data: Uint8Array, options?: { reply: string }): void;
  subscribe(
    subject: string,
    options: { callback: (error: Error | null, message: NatsMessage) => void },
  ): { unsubscribe(): void };
  flush(): Promise<void>;
  closed(): Promise<unknown>;
  isClosed(): boolean;
}

export interface NatsChannel {
  readonly nats: NatsConnection;
  /** The messages travel on subjects under this one. */
  readonly subject: string;
}

/**
 * What `expose` and `mirror` talk over: a `MessagePort`, a Worker, a WebSocket, or a NATS connection
 * with a subject.
 *
 * @example
 * const channel: Channel = { nats: await connect(), subject: 'prices' };
 */
export type Channel = Port | Socket | NatsChannel;
