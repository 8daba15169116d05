/** Settings under which agents breed, and the simulator trades, within a few hundred bars. */
export function smallSettings(more = {}) {
  return {
    seed: 7,
    warmUpBars: 20,
    population: { size: 60 },
    evolution: { minAge: 15 },
    simulator: { startBar: 40 },
    ...more,
  };
}

/** Steps through the bars, and gives what each led to. */
export const stepAll = (model, bars) => bars.map((bar) => model.step(bar));

/** Quicker than `toEqual` on long arrays. */
export const areSameBytes = (one, other) => Buffer.compare(one, other) === 0;

/** The code of the error that `action` throws. */
export function thrownCode(action) {
  try {
    action();
  } catch (error) {
    return error.code ?? error;
  }
  return 'nothing was thrown';
}
