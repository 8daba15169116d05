export interface YearOfReturns {
  year: number;
  /** From January. NaN for a month without bars, or after ruin. */
  months: number[];
  total: number;
}

/** The return of each calendar month, from the last close before it. `wallTimeAt` takes a place in `wealth`. */
export function monthlyReturns(wealth: readonly number[], wallTimeAt: (place: number) => number): YearOfReturns[] {
  const years: YearOfReturns[] = [];
  let [month, monthBase, yearBase] = [-1, 0, 0];
  for (let place = 1; place < wealth.length; place++) {
    const date = new Date(wallTimeAt(place));
    if (years.at(-1)?.year !== date.getUTCFullYear()) {
      years.push({ year: date.getUTCFullYear(), months: Array(12).fill(Number.NaN), total: 0 });
      [month, yearBase] = [-1, wealth[place - 1]];
    }
    if (month !== date.getUTCMonth()) [month, monthBase] = [date.getUTCMonth(), wealth[place - 1]];
    const year = years[years.length - 1];
    year.months[month] = wealth[place] / monthBase - 1;
    year.total = wealth[place] / yearBase - 1;
  }
  return years.filter(({ total }) => !Number.isNaN(total));
}
