interface Format2 {
  settings: Record<'forecast' | 'sizing', Record<string, unknown>>;
  /** A portfolio's. */
  cycle?: { engine: PortfolioEngine };
}

interface PortfolioEngine {
  drift: number;
  inputNames?: string[];
  securities: {
    inputs: { custom: unknown[] };
    risk: { figures: Record<'fitted' | 'season' | 'level', number> };
    score: number;
  }[];
}

/** Changes in place what a document of format 2 holds of agents, rules and their settings. */
export function migrateEngines(document: unknown): void {
  const { settings, cycle } = document as Format2;
  settings.forecast.horizon = 1;
  settings.sizing.policy = 'trader';
  if (!cycle) return;
  const { engine } = cycle;
  engine.inputNames = [];
  for (const security of engine.securities) {
    const { fitted, season, level } = security.risk.figures;
    Object.assign(security, {
      inputPlaces: security.inputs.custom.map((_, index) => index),
      priorScore: Number.NaN,
      drift: Number.isNaN(security.score) ? Number.NaN : engine.drift * Math.sqrt(fitted * season * level),
    });
  }
}
