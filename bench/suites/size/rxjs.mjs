import { firstExampleSize } from './bundle.mjs';

export default { 'first-example': () => firstExampleSize('rxjs') };
