/** All the twins of one mirror. It applies a turn or a snapshot wholly, or throws and changes nothing. */
import { names } from '../../engine/core/errors';
import { transaction } from '../../models/transaction';
import { check } from '../wire/errors';
import { isCount, type Entry, type Kind, type Op, type Step } from '../wire/messages';
import { listTwin, mapTwin, setTwin } from './collection-twins';
import { modelTwin } from './model-twin';
import type { Twin } from './twin';
import { signalTwin, streamTwin } from './value-twins';

const MAKERS = new Map<Kind, (name: string, first: unknown) => Twin>([
  ['signal', signalTwin],
  ['stream', streamTwin],
  ['list', listTwin],
  ['map', mapTwin],
  ['set', setTwin],
  ['model', modelTwin],
]);

interface Member {
  readonly kind: Kind;
  readonly twin: Twin;
  /** How many of its source's changes it has taken in. */
  count: number;
}

const isOp = (op: unknown): boolean => op === 'next' || op === 'error' || op === 'complete';

function opAt(step: Step, i: number): Op {
  return (step[i] as number) >= 0 ? 'next' : step[i + 1] === null ? 'complete' : 'error';
}

/** The server was restarted with sources that the twins cannot follow. */
export class OtherSources extends TypeError {}

export class Replica {
  private members = new Map<string, Member>();
  private byIndex: Member[] = [];
  /** The names that the user has twins for. A later run may have more. */
  private promised: readonly string[] | null = null;

  /** The twins by name, on an object that inherits nothing. */
  faces(): Record<string, object> {
    const faces = Object.create(null) as Record<string, object>;
    for (const [name, { twin }] of this.members) faces[name] = twin.face;
    return faces;
  }

  /** Call it in a batch, or for several steps in a turn, where each is delivered before the next. */
  applyTurn(steps: unknown[]): void {
    // A later step cannot take an earlier one back, so it may hold only what always fits.
    const mayMisfit = this.checkStep(steps[0]);
    for (let i = 1; i < steps.length; i++) {
      check(!this.checkStep(steps[i]), 'a later step holds deltas or patches');
    }
    if (steps.length === 1 && !mayMisfit) this.applyStep(steps[0] as Step);
    else for (const step of steps as Step[]) transaction(() => this.applyStep(step));
    for (const step of steps as Step[]) {
      for (let i = 0; i < step.length; i += 2) this.memberAt(step[i]).count++;
    }
  }

  /** @param isSameRun Whether its counts go on from those of the twins. */
  applySnapshot(entries: unknown[], isSameRun: boolean): void {
    const members = new Map<string, Member>();
    transaction(() => {
      for (const entry of entries) {
        check(Array.isArray(entry), 'an entry of a snapshot is no array');
        const [name, kind, count, op, payload] = entry as unknown as Entry;
        const isRight = typeof name === 'string' && MAKERS.has(kind) && isCount(count);
        check(isRight && (op === undefined || isOp(op)), 'an entry of a snapshot lacks a field');
        check(name !== 'connection' && !members.has(name), 'a name in a snapshot is taken');
        const present = this.members.get(name);
        const known = present?.kind === kind ? present : undefined;
        const twin = known?.twin ?? MAKERS.get(kind)!(name, payload);
        const missed = known && isSameRun && count >= known.count ? count - known.count : undefined;
        if (missed !== 0 || kind === 'stream') twin.restore(op, payload, missed);
        names.set(twin.face, name);
        members.set(name, { kind, twin, count });
      }
      this.expectPromised(members);
    });
    this.members = members;
    this.byIndex = [...members.values()];
    this.promised ??= [...members.keys()];
  }

  close(): void {
    for (const { twin } of this.members.values()) twin.close?.();
  }

  private memberAt(key: unknown): Member {
    const index = Number.isInteger(key) ? Math.max(key as number, -1 - (key as number)) : -1;
    check(index >= 0 && index < this.byIndex.length, 'a change is of nothing that was exposed');
    return this.byIndex[index];
  }

  /** Returns whether it has deltas or patches, of which only a try shows whether they fit. */
  private checkStep(step: unknown): boolean {
    check(Array.isArray(step) && step.length % 2 === 0, 'a step is no array of pairs');
    let mayMisfit = false;
    for (let i = 0; i < step.length; i += 2) {
      const { kind } = this.memberAt(step[i]);
      if (kind === 'stream') continue;
      if (kind !== 'signal') mayMisfit = true;
      else check(opAt(step, i) !== 'complete', 'a signal needs a value or an error');
    }
    return mayMisfit;
  }

  private applyStep(step: Step): void {
    for (let i = 0; i < step.length; i += 2) {
      this.memberAt(step[i]).twin.apply(opAt(step, i), step[i + 1]);
    }
  }

  private expectPromised(members: ReadonlyMap<string, Member>): void {
    for (const name of this.promised ?? []) {
      const { kind } = this.members.get(name)!;
      if (members.get(name)?.kind === kind) continue;
      throw new OtherSources(
        `mirror() ignored a snapshot, because the other side no longer exposes a ${kind} as ` +
          `"${name}". Expose it again, or make a new mirror.`,
      );
    }
  }
}
