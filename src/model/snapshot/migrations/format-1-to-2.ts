type Fields = Record<string, unknown>;

/** What a model and each member of an ensemble have alike. */
interface Run {
  pipeline: Fields & { trading: { signals: Fields } };
}

interface Format1 extends Run {
  settings: Fields & Record<'market' | 'evolution', Fields>;
  members?: Run[];
}

/** Format 2 has risk forecasts, sizing, and a switch for the auction. */
export function format1To2(stored: unknown): unknown {
  const document = stored as Format1;
  const { settings } = document;
  settings.market.enabled = true;
  settings.sizing = { enabled: false, neutral: 1, maxExposure: 1, volatilityTarget: 0 };
  for (const { pipeline } of [document, ...(document.members ?? [])]) {
    pipeline.risk = null;
    pipeline.trading.signals.sizer = null;
  }
  return document;
}
