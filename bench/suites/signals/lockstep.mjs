import { batch, derived, effect, state } from 'rx-lockstep';
import { dotValueBuilders } from './dot-value.mjs';

function disposeAll(effects) {
  for (const subscription of effects) subscription.unsubscribe();
}

export default dotValueBuilders({ state, derived, effect, batch, disposeAll });
