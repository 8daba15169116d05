import { onTestFinished } from 'vitest';
import { Model } from '../../src/index.js';
import { serveDashboard } from '../../src/node.js';
import { dailyBars } from './bars.js';
import { smallSettings } from './snapshots.js';

export const BARS = dailyBars(400, { momentum: 0.2 });

/** A small model that has had so many of `BARS`. */
export function modelAt(barCount, settings = {}, extensions = undefined) {
  const model = new Model(smallSettings(settings), extensions);
  for (const bar of BARS.slice(0, barCount)) model.step(bar);
  return model;
}

/** Talks to a dashboard as its page does. */
export function clientOf(url) {
  const post = (path, body) =>
    fetch(url + path, { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify(body) });
  const frame = async (...queries) => (await post('frame', { queries: queries.map((query) => ({ query })) })).json();
  return {
    post,
    frame,
    status: async () => (await frame()).status,
    ask: async (query) => (await frame(query)).replies[0].answer,
    /** Gives the result, or the code of the refusal. */
    async command(command) {
      const response = await post('command', command);
      return response.headers.get('x-error-code') ?? response.json();
    },
  };
}

/** A dashboard that is closed after the test. */
export async function served(model, options = {}) {
  const dashboard = await serveDashboard(model, options);
  onTestFinished(() => dashboard.close());
  return { dashboard, url: dashboard.url, ...clientOf(dashboard.url) };
}
