/** Gathers what each turn changes in the exposed sources, and takes their snapshots. */
import { ctx } from '../../engine/core/context';
import { runAs } from '../../engine/core/owner';
import { atTurnEnd } from '../../engine/core/turn';
import { cannotSend, Unsendable } from '../wire/errors';
import { encode } from '../wire/values';
import type { Contents, Source } from './sources';
import { append, stepsOf, type Emission } from './steps';

interface Exposed {
  readonly name: string;
  readonly index: number;
  readonly source: Source;
  /** Counts its changes, sent or not. The end of a stream is none. */
  count: number;
}

/**
 * The signal's value that was encoded last in this turn. A server with a socket for each reader has a
 * journal for each, and they hear of a signal one after another.
 */
let recent: { readonly payload: unknown; readonly clock: number; readonly json: string } | null =
  null;

export class Journal {
  private readonly exposed: Exposed[];
  /** The JSON of the open turn's changes, but for those of streams. */
  private values = '';
  private emissions: Emission[] = [];
  /** Why the open turn cannot be sent. A part of it would show a mixed pair, so nothing is. */
  private fault: Error | null = null;
  private isOpen = false;
  /** It serves all who ask before the next turn. */
  private latestSnapshot: string | Error | null = null;

  /** @param onTurn Takes the JSON of a turn's steps, or the reason why there is none. */
  constructor(
    byName: ReadonlyMap<string, Source>,
    private readonly maxMessage: number,
    private readonly onTurn: (steps: string | Error) => void,
  ) {
    this.exposed = [...byName].map(([name, source], index) => ({ name, index, source, count: 0 }));
  }

  /** Follows the sources until the current scope ends. */
  follow(): void {
    for (const exposed of this.exposed) exposed.source.follow((read) => this.note(exposed, read));
  }

  /** The JSON of a snapshot's entries, or the reason why there is none. Call it between turns. */
  snapshot(): string | Error {
    if (this.latestSnapshot !== null) return this.latestSnapshot;
    const entries: string[] = [];
    for (const { name, source, count } of this.exposed) {
      try {
        const [op, payload] = source.contents();
        const fields = [JSON.stringify(name), `"${source.kind}"`, count];
        if (op !== undefined) fields.push(`"${op}"`, this.toJson(source, payload));
        entries.push(`[${fields.join()}]`);
      } catch (error) {
        return (this.latestSnapshot = cannotSend(name, error));
      }
    }
    return (this.latestSnapshot = entries.join());
  }

  private note(exposed: Exposed, read: () => Contents): void {
    const { name, index, source } = exposed;
    exposed.count++;
    try {
      const [op, payload] = read();
      const text =
        source.kind === 'signal'
          ? this.toSharedJson(source, payload)
          : this.toJson(source, payload);
      const json = `${op === 'next' ? index : ~index},${text}`;
      if (source.kind === 'stream') {
        if (op !== 'next') exposed.count--;
        const { order, instant } = ctx.cause;
        this.emissions.push({ stream: exposed, json, order, instant });
      } else {
        this.values = append(this.values, json);
      }
    } catch (error) {
      this.fault ??= cannotSend(name, error);
    }
    if (this.isOpen) return;
    this.isOpen = true;
    if (ctx.inTurn || ctx.depth !== 0) atTurnEnd(this.close);
    else this.close();
  }

  private toSharedJson(source: Source, payload: unknown): string {
    if (recent?.clock !== ctx.clock || !Object.is(recent.payload, payload)) {
      recent = { payload, clock: ctx.clock, json: this.toJson(source, payload) };
    }
    return recent.json;
  }

  /** An effect may be running, which must not come to depend on a model that lies in the payload. */
  private toJson(source: Source, payload: unknown): string {
    try {
      return runAs(null, null, () => encode(payload, this.maxMessage));
    } catch (error) {
      if (error instanceof Unsendable && source.locate)
        error.path = source.locate(error.path, payload);
      throw error;
    }
  }

  private readonly close = (): void => {
    const { values, emissions, fault } = this;
    this.values = '';
    if (emissions.length !== 0) this.emissions = [];
    this.fault = this.latestSnapshot = recent = null;
    this.isOpen = false;
    this.onTurn(fault ?? stepsOf(values, emissions));
  };
}
