export { useValue } from './use-value';
