/** A value travels as a copy, so it has to be sent again when a model that lies in it changes. */
import type { Subscription } from 'rxjs';
import { inner } from '../../collections/atoms';
import { accessOf, ENTRIES, isObject, PROPERTIES } from '../../models/plain';
import { nodeOf } from '../../models/proxies';
import { findNode } from '../../models/registry';
import { eachItem } from '../../models/sparse';
import { effect } from '../../signals/effect';
import { MAX_DEPTH } from '../wire/values';

/** Most values have fewer objects than this, and are spared a record of those that were met. */
const UNRECORDED = 1000;

class Tracker {
  private visits = 0;
  private met: Set<object> | null = null;

  visit(value: unknown, isInModel: boolean, depth: number): void {
    if (!isObject(value)) return;
    if (depth > MAX_DEPTH) throw new RangeError('It is too deep to be sent.');
    const node = isInModel ? nodeOf(value) : findNode(value);
    const raw = node?.raw ?? value;
    if (node !== undefined || ++this.visits > UNRECORDED) {
      if ((this.met ??= new Set()).has(raw)) return;
      this.met.add(raw);
    }
    node?.trackContents();
    const access = accessOf(raw);
    if (access === undefined) return;
    const isPart = node !== undefined;
    if (Array.isArray(raw)) {
      eachItem(raw, (item) => this.visit(item, isPart, depth + 1));
    } else if (access === PROPERTIES) {
      for (const key of Object.keys(raw)) this.visit(raw[key], isPart, depth + 1);
    } else {
      for (const key of access.keys(raw)) {
        this.visit(key, isPart, depth + 1);
        if (access === ENTRIES) this.visit(access.get(raw, key), isPart, depth + 1);
      }
    }
  }
}

/** Makes the current reader depend on the models in `value`, and on what its getters read. */
export function trackInside<T>(value: T): T {
  try {
    if (isObject(value)) new Tracker().visit(value, false, 0);
  } catch {
    // Encoding it fails too, and says why. What leads to the failure has been tracked.
  }
  return value;
}

/** Whether `trackInside` finds anything to depend on. */
export function canChangeInside(value: unknown): boolean {
  if (!isObject(value)) return false;
  const probe = inner(() => trackInside(value));
  probe.peek();
  return probe.deps !== null;
}

/** Calls `onChange` whenever what `read` reads has changed, until the current scope ends. */
export function watch<T>(read: () => T, onChange: (value: T) => void): Subscription {
  let isFirst = true;
  return effect(() => {
    const value = read();
    if (!isFirst) onChange(value);
    isFirst = false;
  });
}

/** Returns what sets the value to watch under a key, in the place of the one before. */
export function watchInside<K>(
  onChange: (key: K, value: unknown) => void,
): (key: K, value: unknown) => void {
  const watchers = new Map<K, Subscription>();
  return (key, value) => {
    watchers.get(key)?.unsubscribe();
    if (!canChangeInside(value)) return void watchers.delete(key);
    const tell = (): void => onChange(key, value);
    const watcher = watch(() => trackInside(value), tell);
    watchers.set(key, watcher);
  };
}
