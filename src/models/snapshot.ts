import { contentsOf, Copier } from './copy';
import { expectModel } from './model';
import { findNode } from './registry';
import { Containers } from './wrappers';

/** Copies parts of a model, as they are now. */
export class ModelCopier extends Copier {
  private readonly containers = new Containers();

  protected find(value: object, holder: object | null): object | undefined {
    return this.containers.find(value, holder);
  }

  protected override read(container: object): object {
    const node = findNode(container);
    return node === undefined ? container : contentsOf(node);
  }
}

class TrackingCopier extends ModelCopier {
  protected override read(container: object): object {
    findNode(container)?.trackContents();
    return container;
  }
}

/**
 * Makes a deep, plain copy of a model or of a part of one, with its cycles and shared references.
 * A derivation or an effect that calls it runs again on any change inside.
 *
 * It keeps holes and classes. Its getters stay getters, and compute from the copy. What the model
 * holds by reference is not copied, except for a frozen or sealed object that has a part of a model
 * inside.
 *
 * @example
 * effect(() => localStorage.setItem('settings', JSON.stringify(snapshot(settings))));
 */
export function snapshot<T extends object>(model: T): T {
  expectModel('snapshot', model);
  return new TrackingCopier().copy(model) as T;
}
