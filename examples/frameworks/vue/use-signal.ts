import type { Signal, State } from 'rx-lockstep';
import { computed, onScopeDispose, shallowRef, type Ref } from 'vue';

export function useSignal<T>(signal: Signal<T>): Readonly<Ref<T>> {
  const ref = shallowRef(signal.peek());
  const subscription = signal.subscribe((value) => (ref.value = value));
  onScopeDispose(() => subscription.unsubscribe());
  return ref;
}

export function useState<T>(source: State<T>): Ref<T> {
  const ref = useSignal(source);
  return computed({ get: () => ref.value, set: (value) => source.next(value) });
}
