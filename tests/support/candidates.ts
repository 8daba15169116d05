export const FREE_BAR = {
  change: 0,
  changeBeforeFill: 0,
  cost: 0,
  fixedCost: 0,
  interest: 0,
  borrowFee: 0,
  isOnSchedule: true,
};

/** Securities as a policy is given them, each with a bar that costs nothing unless it says otherwise. */
export const candidatesOf = (...list) =>
  list.map((given, index) => ({
    ...{ symbol: `S${index}`, standing: 0, edge: Number.NaN, volatility: 0.01, age: 1000, maxWeight: 1 },
    ...given,
    bar: given.bar === null ? undefined : { ...FREE_BAR, ...given.bar },
  }));
