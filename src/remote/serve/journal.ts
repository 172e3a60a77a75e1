/** Gathers what each turn changes in the exposed sources, and takes their snapshots. */
import { ctx } from '../../engine/core/context';
import { atTurnEnd } from '../../engine/core/turn';
import { untracked } from '../../signals/batch';
import { cannotSend, Unsendable } from '../wire/errors';
import { encode } from '../wire/values';
import type { Contents, Source } from './sources';
import { stepsOf, type Emission } from './steps';

interface Exposed {
  readonly name: string;
  readonly quotedName: string;
  readonly source: Source;
  /** Counts its changes, sent or not. The end of a stream is none. */
  count: number;
}

export class Journal {
  private readonly exposed: Exposed[];
  private values: string[] = [];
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
    this.exposed = [...byName].map(([name, source]) => {
      return { name, quotedName: JSON.stringify(name), source, count: 0 };
    });
  }

  /** Follows the sources until the current scope ends. */
  follow(): void {
    for (const exposed of this.exposed) exposed.source.follow((read) => this.note(exposed, read));
  }

  /** The JSON of a snapshot's entries, or the reason why there is none. Call it between turns. */
  snapshot(): string | Error {
    if (this.latestSnapshot !== null) return this.latestSnapshot;
    const entries: string[] = [];
    for (const { name, quotedName, source, count } of this.exposed) {
      try {
        entries.push(
          `[${quotedName},"${source.kind}",${count}${this.toJson(source, source.contents())}]`,
        );
      } catch (error) {
        return (this.latestSnapshot = cannotSend(name, error));
      }
    }
    return (this.latestSnapshot = entries.join());
  }

  private note(exposed: Exposed, read: () => Contents): void {
    const isStream = exposed.source.kind === 'stream';
    exposed.count++;
    try {
      const contents = read();
      const json = `[${exposed.quotedName}${untracked(() => this.toJson(exposed.source, contents))}]`;
      if (isStream && contents[0] !== 'next') exposed.count--;
      if (!isStream) this.values.push(json);
      else {
        const { order, instant } = ctx.cause;
        this.emissions.push({ stream: exposed, json, order, instant });
      }
    } catch (error) {
      this.fault ??= cannotSend(exposed.name, error);
    }
    if (this.isOpen) return;
    this.isOpen = true;
    if (ctx.inTurn || ctx.depth !== 0) atTurnEnd(this.close);
    else this.close();
  }

  private toJson(source: Source, contents: Contents): string {
    if (contents.length < 2) return contents.length === 0 ? '' : `,"${contents[0]}"`;
    const [op, payload] = contents;
    try {
      return `,"${op}",${encode(payload, this.maxMessage)}`;
    } catch (error) {
      if (error instanceof Unsendable)
        error.path = source.locate?.(error.path, payload) ?? error.path;
      throw error;
    }
  }

  private readonly close = (): void => {
    const { values, emissions, fault } = this;
    this.values = [];
    this.emissions = [];
    this.fault = this.latestSnapshot = null;
    this.isOpen = false;
    this.onTurn(fault ?? stepsOf(values, emissions));
  };
}
