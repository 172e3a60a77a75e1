import { batch, computed, effect, signal } from '@preact/signals-core';
import { dotValueBuilders } from './dot-value.mjs';

function disposeAll(effects) {
  for (const dispose of effects) dispose();
}

export default dotValueBuilders({ state: signal, derived: computed, effect, batch, disposeAll });
