export * from './batch/public.js';
export * from './export/public.js';
export * from './models/public.js';
export * from './quotes/public.js';
export { useThreads } from './threads/use-threads.js';
