export type { BatchFailure, BatchModel, BatchProgress, BatchResult, BatchRow, BatchSummary } from './result.js';
