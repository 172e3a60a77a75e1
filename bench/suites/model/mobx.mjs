import { autorun, configure, observable } from 'mobx';
import { builders } from './builders.mjs';

configure({ enforceActions: 'never' });

export default builders({ model: (object) => observable(object), watch: (fn) => autorun(fn) });
