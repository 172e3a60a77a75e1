/** A link is one side's use of a channel. It may lose messages, and calls its listener only later. */
export interface Link {
  /** Whether many readers get each message. None of them can then ask the server to wait. */
  readonly isShared?: boolean;
  /** @param to The `from` of a message that this one answers. */
  send(text: string, to?: string): void;
  /** Gives up a connection that has gone silent, if it can make another. */
  reconnect?(): void;
  /** Stops listening. A channel that the user has opened stays open. */
  release(): void;
}

export interface Listener {
  receive(data: unknown, from?: string): void;
  /** Messages can be sent from now on. A link that is open from the start does not say so. */
  opened(): void;
  /** @param isFinal Whether the link will not open again. */
  disconnected(isFinal: boolean): void;
  failed(error: unknown): void;
}

type Handlers = Record<string, (event: never) => void>;
type Method = (type: string, handler: (event: never) => void) => void;

/** Adds event handlers with the method `add`, and returns what takes them off again with `remove`. */
export function listen(target: object, add: string, remove: string, all: Handlers): () => void {
  const each = (method: string): void => {
    for (const [type, handler] of Object.entries(all)) {
      (target as Record<string, Method>)[method](type, handler);
    }
  };
  each(add);
  return () => each(remove);
}
