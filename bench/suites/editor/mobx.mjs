import { autorun, configure, observable } from 'mobx';
import { keyedBuilders } from './keyed.mjs';

configure({ enforceActions: 'never' });

export default keyedBuilders({ model: (object) => observable(object), effect: autorun });
