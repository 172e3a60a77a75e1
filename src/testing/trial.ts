/** Plays one scenario on a fresh pipeline, and keeps a readable account of it. */
import type { Observable, Subscription } from 'rxjs';
import { scope } from '../scopes/scope';
import { batch } from '../signals/batch';
import type { Action, Scenario, Write } from './scenario';

export const OUTPUT = 'output';

export interface Pipeline {
  readonly inputs: Record<string, Observable<unknown> & { next(value: unknown): void }>;
  readonly output: Observable<unknown>;
  readonly shared?: Record<string, Observable<unknown>>;
}

/** What is on trial. */
export interface Specimen {
  build(): Pipeline;
  invariant(value: unknown, inputs: Pipeline['inputs']): unknown;
  show(value: unknown): string;
}

/** All that a bystander may subscribe to, by name. */
export function nodesOf({ inputs, shared, output }: Pipeline): Record<string, Observable<unknown>> {
  return { ...inputs, ...shared, [OUTPUT]: output };
}

export class Trial {
  /** The steps that were taken, up to the one that failed. */
  readonly steps: string[] = [];
  failure: { readonly what: string; readonly cause?: unknown } | null = null;
  /** How many values the invariant was asked about. */
  checked = 0;
  private pipeline!: Pipeline;
  private readonly bystanders: { name: string; subscription: Subscription }[] = [];

  constructor(
    private readonly specimen: Specimen,
    { early, actions }: Scenario,
  ) {
    const owner = scope(() => (this.pipeline = specimen.build()), {
      onError: (error) => this.failWith('An effect, a flow or an observer threw', error),
    });
    try {
      for (const name of early) this.act({ bystander: name, leaves: false });
      this.step(`subscribe to ${OUTPUT}`, () => owner.add(this.watch(OUTPUT)));
      for (const action of actions) this.act(action);
    } finally {
      for (const { subscription } of this.bystanders) subscription.unsubscribe();
      owner.unsubscribe();
    }
  }

  private act(action: Action): void {
    if ('writes' in action) return this.write(action.writes, action.batched);
    const { bystanders } = this;
    const name = action.bystander;
    const at = action.leaves ? bystanders.findIndex((other) => other.name === name) : -1;
    if (at >= 0) {
      const { subscription } = bystanders[at];
      this.step(`a bystander leaves ${name}`, () => subscription.unsubscribe());
      if (subscription.closed) bystanders.splice(at, 1);
    } else {
      this.step(`a bystander subscribes to ${name}`, () =>
        bystanders.push({ name, subscription: this.watch(name) }),
      );
    }
  }

  private write(writes: readonly Write[], batched: boolean): void {
    const tell = ({ input, value }: Write): string => `${input}.next(${this.specimen.show(value)})`;
    const send = ({ input, value }: Write): void => this.pipeline.inputs[input].next(value);
    if (!batched) return writes.forEach((write) => this.step(tell(write), () => send(write)));
    this.step(`batch(() => { ${writes.map(tell).join('; ')}; })`, () =>
      batch(() => writes.forEach(send)),
    );
  }

  private step(account: string, work: () => unknown): void {
    if (this.failure !== null) return;
    this.steps.push(account);
    try {
      work();
    } catch (error) {
      this.failWith('The last step threw', error);
    }
  }

  private watch(name: string): Subscription {
    return nodesOf(this.pipeline)[name].subscribe({
      next: (value) => name === OUTPUT && this.check(value),
      error: (error: unknown) => this.failWith(`${name} failed with`, error),
    });
  }

  private check(value: unknown): void {
    const { specimen } = this;
    this.checked++;
    try {
      const verdict = specimen.invariant(value, this.pipeline.inputs);
      if (verdict instanceof Promise) {
        verdict.catch(() => {});
        throw new TypeError('checkPipeline() cannot await an invariant. Make it synchronous.');
      }
      if (verdict !== false) return;
      this.failure ??= {
        what: `${OUTPUT} emitted ${specimen.show(value)}, which breaks the invariant.`,
      };
    } catch (error) {
      this.failWith(`${OUTPUT} emitted ${specimen.show(value)}, and the invariant threw`, error);
    }
  }

  private failWith(what: string, cause: unknown): void {
    const isError = typeof (cause as Error | undefined)?.message === 'string';
    this.failure ??= {
      what: `${what} ${isError ? String(cause) : this.specimen.show(cause)}`,
      cause,
    };
  }
}
