export * from './quotes/public.js';
