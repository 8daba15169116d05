export * from './dashboard/public.js';
export * from './node/index.js';
