/** All the twins of one mirror. It applies a turn or a snapshot wholly, or throws and changes nothing. */
import { transaction } from '../../models/transaction';
import { check } from '../wire/errors';
import { isCount, type Change, type Entry, type Kind } from '../wire/messages';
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

/** The server was restarted with sources that the twins cannot follow. */
export class OtherSources extends TypeError {}

export class Replica {
  private members = new Map<string, Member>();
  /** The names that the user has twins for. A later run may have more. */
  private promised: readonly string[] | null = null;

  /** The twins by name, on an object that inherits nothing. */
  faces(): Record<string, object> {
    const faces = Object.create(null) as Record<string, object>;
    for (const [name, { twin }] of this.members) faces[name] = twin.face;
    return faces;
  }

  /** @param alongside Makes further writes in the first step's batch. */
  applyTurn(steps: unknown[], alongside: () => void): void {
    // A later step cannot take an earlier one back. It holds only events, which always fit.
    check(steps.length !== 0, 'a turn has no step');
    for (let i = 0; i < steps.length; i++) this.checkStep(steps[i], i === 0);
    for (const changes of steps as Change[][]) {
      transaction(() => {
        for (const [name, op, payload] of changes) this.members.get(name)!.twin.apply(op, payload);
        alongside();
      });
      for (const [name] of changes) this.members.get(name)!.count++;
    }
  }

  /** @param isSameRun Whether its counts go on from those of the twins. */
  applySnapshot(entries: unknown[], isSameRun: boolean, alongside: () => void): void {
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
        members.set(name, { kind, twin, count });
      }
      this.expectPromised(members);
      alongside();
    });
    this.members = members;
    this.promised ??= [...members.keys()];
  }

  close(): void {
    for (const { twin } of this.members.values()) twin.close?.();
  }

  private checkStep(changes: unknown, isFirst: boolean): void {
    check(Array.isArray(changes), 'a step of a turn is no array');
    for (const change of changes as Change[]) {
      check(Array.isArray(change) && isOp(change[1]), 'a change has no known op');
      const member = this.members.get(change[0]);
      check(member !== undefined, 'a change has a name that was not exposed');
      check(isFirst || member.kind === 'stream', 'a later step holds more than events');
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
