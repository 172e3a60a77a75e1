/** Joining and comparing causes. Their versions are gathered only when a join is in doubt. */
import { Cause, Id, MIXED, NO_CAUSE, Trait } from '../core/cause';
import { ctx } from '../core/context';
import { Cone } from '../core/habits';

type Versions = ReadonlyMap<number, number>;
type Input = { collect(cone: Cone): void };
type Gaps = ReadonlySet<number> | null;

/** Parts that nest deeper are gathered at once, so that a long turn does not keep all its causes. */
const MAX_DEPTH = 64;

/** Added to the number of a fan-out, it gives the key of the version that has been sighted. */
const SIGHTED = 0.5;
const isSighted = (key: number): boolean => !Number.isInteger(key);

export const ANY_GAP: Gaps = /* @__PURE__ */ new Set([Id.Any]);

/** Whether it is no more than one event of one fan-out. */
const isSingle = (cause: Cause): boolean => cause.parts === null && cause.versions === null;

export function versionsOf(cause: Cause): Versions {
  if (cause.versions !== null) return cause.versions;
  const versions = new Map<number, number>();
  gather(cause, versions, null);
  if (cause.parts !== null) {
    cause.versions = versions;
    cause.parts = null;
    cause.depth = 0;
  }
  return versions;
}

/** @param met Many or deep parts may be shared, and are then visited once. */
function gather(cause: Cause, into: Map<number, number>, met: Set<Cause> | null): void {
  const { parts, versions } = cause;
  if (met?.has(cause)) return;
  met?.add(cause);
  if (versions !== null) return versions.forEach((version, source) => raise(into, source, version));
  if (parts === null) return raise(into, cause.source, cause.instant);
  if (cause.depth > 2 || parts.length > 2) met ??= new Set();
  for (const part of parts) gather(part, into, met);
}

function raise(versions: Map<number, number>, source: number, version: number): void {
  if (source !== Id.None && !(versions.get(source)! >= version)) versions.set(source, version);
}

/** A cause with the place and the traits of `model`, and the versions of `parts`. */
export function causeLike(model: Cause, parts: readonly Cause[] = [model]): Cause {
  const cause = new Cause(Id.None, parts[0].instant, model.tie, model.order, model.traits);
  cause.gaps = model.gaps;
  cause.via = model.via;
  cause.parts = parts;
  for (const { instant, depth } of parts) {
    if (instant !== cause.instant) cause.instant = MIXED;
    if (depth >= cause.depth) cause.depth = depth + 1;
  }
  if (cause.depth > MAX_DEPTH) versionsOf(cause);
  return cause;
}

/** Whether it is plain that `cause` has taken in all that `earlier` has. */
function isKnownToInclude(cause: Cause, earlier: Cause): boolean {
  if (earlier === cause || earlier === NO_CAUSE) return true;
  const { source, instant, versions } = cause;
  if (source !== Id.None) return source === earlier.source && instant >= earlier.instant;
  if (instant !== MIXED || versions === null || earlier.versions === null) return false;
  for (const [key, version] of earlier.versions) if (!(versions.get(key)! >= version)) return false;
  return true;
}

/** The same. For the events of a burst it gathers the versions, since comparing them needs that. */
export function includes(cause: Cause, earlier: Cause): boolean {
  if (cause.traits & earlier.traits & Trait.Several) [cause, earlier].forEach(versionsOf);
  return isKnownToInclude(cause, earlier);
}

/** `cause`, for a value that also holds what `earlier` has taken in. */
export function holding(cause: Cause, earlier: Cause): Cause {
  if (isKnownToInclude(cause, earlier)) return cause;
  return causeLike(cause, cause === NO_CAUSE ? [earlier] : [cause, earlier]);
}

/**
 * The cause of an `event` that has asked for a latest value, where `both` holds them both. If the
 * answer has a later version of a fan-out that the event follows from, that is only *sighted*: the
 * other inputs of a join need it, and the event's own stream has yet to take it in.
 *
 * @param input Where the event has come from, if it may follow from versions before this turn.
 */
export function answered(event: Cause, both: Cause, input?: Input): Cause {
  if (isSameInstant(event, both) || (event === NO_CAUSE && !input)) return both;
  const own = versionsOf(event);
  const versions = new Map(own);
  const upstream = input ? sourcesAbove(input, event.traits & Trait.Merged ? event.via : null) : [];
  for (const [source, version] of versionsOf(both)) {
    const isHeld =
      source < Id.States || isSighted(source) || !(own.has(source) || upstream.includes(source));
    const key = isHeld || own.get(source)! >= version ? source : source + SIGHTED;
    versions.set(key, Math.max(version, versions.get(key) ?? version));
    // It has one event of that instant, and lacks the others.
    const isPartOfInstant = isHeld && source > 0 && !isSighted(source) && !hasInstant(own, version);
    if (isPartOfInstant && upstream.length !== 0) versions.set(source + SIGHTED, version);
  }
  const cause = new Cause(Id.None, MIXED, both.tie, both.order, both.traits);
  cause.versions = versions;
  cause.gaps = both.gaps;
  cause.via = both.via;
  return cause;
}

function sourcesAbove(input: Input, via: Cause['via']): number[] {
  const cone = new Cone();
  cone.via = via;
  input.collect(cone);
  return cone.fill().sources;
}

/** The cause of a value that brings the news of all `causes`. */
export function joinAll(causes: readonly Cause[]): Cause {
  let latest = causes[0];
  let { traits, gaps } = latest;
  let isOne = true;
  for (const cause of causes) {
    if (cause === latest) continue;
    isOne = false;
    traits |= cause.traits;
    gaps = joinGaps(gaps, cause.gaps);
    if ((cause.tie - latest.tie || latest.order - cause.order) > 0) latest = cause;
  }
  if (isOne) return latest;
  const joined = causeLike(latest, causes);
  joined.traits = traits;
  joined.gaps = gaps;
  return joined;
}

export function withTraits(cause: Cause, traits: number): Cause {
  if (cause.traits === traits) return cause;
  const copy = causeLike(cause);
  copy.traits = traits;
  return copy;
}

export function withGaps(cause: Cause, gaps: Gaps): Cause {
  if (gaps === null) return cause;
  const copy = causeLike(cause);
  copy.gaps = joinGaps(cause.gaps, gaps);
  return copy;
}

export function joinGaps(a: Gaps, b: Gaps): Gaps {
  return a === null || b === null || a === b ? (a ?? b) : new Set([...a, ...b]);
}

/** The gaps that it leaves if a value with `cause` is skipped. */
export function gapsOf(cause: Cause): Gaps {
  return joinGaps(cause.gaps, new Set(versionsOf(cause).keys()));
}

/** Whether both have taken in one and the same instant, and nothing else. */
export function isSameInstant(a: Cause, b: Cause): boolean {
  return a === b || (a.instant === b.instant && a.instant !== MIXED);
}

/** Whether `a` has a later version of some fan-out than `b`, and no earlier one. */
export function isAhead(a: Cause, b: Cause): boolean {
  if (b === NO_CAUSE || isSameInstant(a, b)) return false;
  if (isSingle(a) && isSingle(b)) {
    const counts = a.source !== Id.None && a.source !== Id.States;
    return counts && a.source === b.source && a.instant > b.instant;
  }
  const limits = versionsOf(b);
  let ahead = false;
  for (const [source, version] of versionsOf(a)) {
    const limit =
      source === Id.States || isSighted(source) ? version : (limits.get(source) ?? version);
    if (version < limit) return false;
    ahead ||= version > limit;
  }
  return ahead;
}

/** Whether `a` has an earlier version of some fan-out than `b`, whatever it has of the others. */
export function hasEarlier(a: Cause, b: Cause): boolean {
  if (b === NO_CAUSE || isSameInstant(a, b)) return false;
  const limits = versionsOf(b);
  return [...versionsOf(a)].some(
    ([key, version]) => key !== Id.States && !isSighted(key) && version < limits.get(key)!,
  );
}

/** Whether `cause` has the write of `event`, or a later one to the same subject. */
export function hasTakenIn(cause: Cause, event: Cause): boolean {
  const own = versionsOf(cause);
  const isWrite = (version: number): boolean => version >= event.tie;
  return [...versionsOf(event)].some(
    ([key, version]) => isWrite(version) && own.get(key)! >= version,
  );
}

/** The versions of `cause` that one of `later` has gone beyond, if there are any. */
export function outrun(cause: Cause, later: Cause[]): Cause {
  const isOutrun = ([source, version]: [number, number]): boolean =>
    source !== Id.States && later.some((each) => versionsOf(each).get(source)! > version);
  const versions = [...versionsOf(cause)].filter(isOutrun);
  if (versions.length === 0) return NO_CAUSE;
  return Object.assign(new Cause(Id.None, MIXED, 0, 0, 0), { versions: new Map(versions) });
}

/** Whoever has one event of an instant has them all, since joins take them in together. */
function hasInstant(versions: Versions, instant: number): boolean {
  for (const [source, version] of versions) {
    const isAsked = isSighted(source) || versions.get(source + SIGHTED) === version;
    if (version === instant && !isAsked) return true;
  }
  return false;
}

function has(versions: Versions, source: number, version: number): boolean {
  const own = versions.get(source);
  return own === undefined ? hasInstant(versions, version) : own >= version;
}

/**
 * What one input of a join has yet to take in, before it may be shown beside the others. This is
 * law 1: a join emits only if no input has a value to come that is *due*.
 *
 *     input 0   has n:1   next n:2      due, for input 1 has n:2
 *     input 1   has n:2   next n:3      not due
 */
export class Lack {
  private missing: [source: number, version: number][] | null = null;
  /** The fan-outs that it does not lack only because its merged value has nothing to do with them. */
  private readonly foreign: number[] = [];

  /**
   * @param held What the input has taken in.
   * @param shown What all the inputs have.
   * @param last The cause of the input's own value.
   */
  constructor(
    private readonly held: Cause,
    private readonly shown: Cause,
    private readonly last: Cause,
    private readonly input: Input | undefined,
  ) {}

  private list(): [number, number][] {
    if (this.missing !== null) return this.missing;
    const held = versionsOf(this.held);
    const isMerged = (this.last.traits & Trait.Merged) !== 0;
    // A merged value may also hold versions from before this turn, which no cause records.
    const upstream = isMerged && this.input ? sourcesAbove(this.input, this.last.via) : [];
    this.missing = [];
    for (const [key, version] of versionsOf(this.shown)) {
      const source = Math.floor(key);
      if (has(held, source, version)) continue;
      if (isMerged && !held.has(source) && !upstream.includes(source)) this.foreign.push(source);
      else this.missing.push([source, version]);
    }
    return this.missing;
  }

  isDue(next: Cause): boolean {
    const { gaps } = next;
    if (this.list().length !== 0 && isLaterOutput(next, this.shown)) return false;
    // A switch below the merge has let go of such a source since.
    if (this.foreign.some((id) => gaps?.has(id) && !versionsOf(next).has(id))) return true;
    // What it has skipped may be of one instant with an event of any other subject of its batch.
    const { shown } = this;
    const isOfBatch = (shown.traits | (next.tie === shown.tie ? next.traits : 0)) & Trait.Batched;
    const isAny = gaps !== null && (gaps.has(Id.Any) || isOfBatch !== 0);
    return this.list().some(([source, version]) => {
      if (isAny || gaps?.has(source)) return true;
      const news = versionsOf(next);
      const held = versionsOf(this.held);
      const [own, sighted] = [news.get(source)!, news.get(source + SIGHTED)!];
      if ((own <= version && !has(held, source, own)) || hasInstant(news, version)) return true;
      const isNew = !has(held, source, sighted) && !(held.get(source + SIGHTED)! >= sighted);
      return sighted <= version && isNew;
    });
  }

  /** Whether a value behind `next` may be due. */
  looksPast(next: Cause): boolean {
    // The next value may come from another input of that merge.
    if (next.traits & Trait.Merged) return this.list().length !== 0;
    const news = versionsOf(next);
    // A version that it has only asked for says nothing of its place.
    return this.list().some(([source, version]) => {
      const own = news.get(source)!;
      return !(own > version) || news.get(source + SIGHTED) === own;
    });
  }
}

/** What one operator emits for one event has an order, such as a window's end and the next window. */
export function isLaterOutput(next: Cause, shown: Cause): boolean {
  if (!(next.traits & shown.traits & Trait.Several)) return false;
  for (const [source, version] of versionsOf(next)) {
    if (source < Id.Any && version > versionsOf(shown).get(source)!) return true;
  }
  return false;
}

/** `null` where it is plain that nothing can be due. */
export function lackOf(held: Cause, shown: Cause, last = NO_CAUSE, input?: Input): Lack | null {
  // A value from a merge holds nothing of those before it.
  if (last.traits & Trait.Merged) held = last;
  return shown === NO_CAUSE || isSameInstant(held, shown)
    ? null
    : new Lack(held, shown, last, input);
}

/** What a node has taken in so far in this turn. */
export class Trail {
  private cause = NO_CAUSE;
  private turn = -1;

  get(): Cause {
    return this.turn === ctx.turn ? this.cause : NO_CAUSE;
  }

  set(cause: Cause): Cause {
    this.turn = ctx.turn;
    if (this.cause !== cause) this.cause = cause;
    return cause;
  }

  /** Returns the cause for a value that has `cause` and holds all that came before. */
  extend(cause: Cause): Cause {
    return this.set(this.turn === ctx.turn ? holding(cause, this.cause) : cause);
  }
}
