import { autorun, configure, observable } from 'mobx';
import { mapBuilders } from './maps.mjs';

configure({ enforceActions: 'never' });

export default mapBuilders({
  // Shallow, as a StateMap is.
  createMap: (entries) => observable.map(entries, { deep: false }),
  effect: autorun,
  createTrigger() {
    const box = observable.box(0);
    return { track: () => box.get(), fire: () => box.set(box.get() + 1) };
  },
});
