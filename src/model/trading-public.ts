export type { CompoundingInterval, TradingHours } from '../core/calendar/calendar-view.js';
export type { Notice } from '../core/notice-log.js';
export type { ForecastSource } from '../signals/forecast-sources.js';
export type { Signal } from '../signals/signal.js';
export type { Trade } from '../simulation/trade.js';
