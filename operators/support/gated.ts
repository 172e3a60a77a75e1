import { Observable } from 'rxjs';
import type { Gate } from '../../src/engine/streams/gate';
import { isOneOfSeveral, Renewal } from '../../src/engine/streams/renewal';
import { ifStream } from './unchecked';

/** `input` as an input of `gate`, for a stock operator to subscribe to. */
export function gated<T>(gate: Gate, rank: number, input: unknown, silent = false): Observable<T> {
  return ifStream<T>(
    input,
    (source) =>
      new Observable((subscriber) => {
        // `groupBy` subscribes a duration even if the new group has made everybody leave.
        if (gate.feed.subscriber === null) return void source.subscribe(subscriber);
        const port = gate.input(rank, subscriber, subscriber);
        port.silent = silent;
        if (!gate.inputs.passing?.rank || !isOneOfSeveral()) port.intake.connect(source);
        else (gate.renewal ??= new Renewal()).run(() => port.intake.connect(source));
      }),
  );
}
