export const OURS = 'lockstep';

/** Every contestant. One that is `glitchy` has its glitches counted; any other fails on its first. */
export const libraries = {
  lockstep: { label: 'rx-lockstep', package: 'rx-lockstep' },
  alien: { label: 'alien-signals', package: 'alien-signals' },
  preact: { label: 'Preact signals', package: '@preact/signals-core' },
  mobx: { label: 'MobX', package: 'mobx' },
  rxjs: { label: 'RxJS', package: 'rxjs', glitchy: true },
  bacon: { label: 'Bacon.js', package: 'baconjs' },
  most: { label: '@most/core', package: '@most/core', glitchy: true },
  bare: { label: 'bare postMessage' },
};
