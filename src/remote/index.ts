export { expose } from './expose';
export { mirror } from './mirror';
export type { Channel } from './links/channel';
export type { Mirror } from './types';
