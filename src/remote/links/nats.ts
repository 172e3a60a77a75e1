/**
 * Under the user's subject, the server publishes to `turns`, and listens to `asks`. Each reader has
 * a subject under `readers` for the answers that are its own.
 */
import type { Settings } from '../options';
import type { NatsChannel } from './channel';
import type { Link, Listener } from './link';

const SUBJECT = /^[^\s.*>]+(\.[^\s.*>]+)*$/;

export function linkNats(
  caller: 'expose' | 'mirror',
  { nats, subject }: NatsChannel,
  listener: Listener,
  { maxBacklog }: Settings,
): Link {
  if (typeof subject !== 'string' || !SUBJECT.test(subject)) {
    throw new TypeError(`${caller}() expects a NATS subject without wildcards, such as 'prices'.`);
  }
  const [turns, asks, readers] = [`${subject}.turns`, `${subject}.asks`, `${subject}.readers.`];
  const own =
    caller === 'mirror' ? { reply: readers + Math.random().toString(36).slice(2) } : undefined;
  const [encoder, decoder] = [new TextEncoder(), new TextDecoder()];
  const subscriptions = (own ? [turns, own.reply] : [asks]).map((name) =>
    nats.subscribe(name, {
      callback(error, message) {
        if (error) return listener.failed(error);
        const { data, reply } = message;
        // The broker answers with an empty message while no server listens.
        if (own && data.length === 0) return;
        // A peer must not make the server publish on a subject of the peer's choice.
        if (own || reply?.startsWith(readers)) listener.receive(decoder.decode(data), reply);
        else
          listener.failed(new TypeError(`expose() ignored a message on ${asks} from no mirror.`));
      },
    }),
  );
  const stopWaiting = whenSettled(nats.closed(), () => listener.disconnected(true));

  /** The bytes that the broker has yet to confirm. The client would keep any number of them. */
  let unconfirmed = 0;
  let isConfirming = false;

  function confirm(): void {
    if (isConfirming || unconfirmed <= maxBacklog / 4 || nats.isClosed()) return;
    const asked = unconfirmed;
    isConfirming = true;
    // It fails when the client connects anew, and the client then drops what it has kept.
    whenSettled(nats.flush(), () => {
      unconfirmed -= asked;
      isConfirming = false;
      confirm();
    });
  }

  return {
    isShared: true,
    send(text, to) {
      if (nats.isClosed() || unconfirmed > maxBacklog) return;
      const data = encoder.encode(text);
      nats.publish(own ? asks : (to ?? turns), data, own);
      unconfirmed += data.length;
      confirm();
    },
    release() {
      stopWaiting();
      for (const subscription of subscriptions) subscription.unsubscribe();
    },
  };
}

/** Returns what cancels the call, and makes the promise let go of `callback`. */
function whenSettled(promise: Promise<unknown>, callback: (() => void) | null): () => void {
  const call = (): void => callback?.();
  promise.then(call, call);
  return () => (callback = null);
}
