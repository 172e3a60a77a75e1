import { effect, model } from 'rx-lockstep';
import { builders } from './builders.mjs';

export default builders({
  model,
  watch(fn) {
    const subscription = effect(fn);
    return () => subscription.unsubscribe();
  },
});
