import type { Column } from '../../core/history.js';
import { once } from '../backtest.js';
import { perBar } from '../sample.js';
import type { JudgedSecurity, PortfolioView } from './portfolio-verdict.js';

function mapColumns<Columns extends object>(columns: Columns, convert: (column: Column, name: string) => Column) {
  return Object.fromEntries(Object.entries(columns).map(([name, column]) => [name, convert(column, name)])) as Columns;
}

/**
 * The past as if all bars of one time had come in one step. Counted apart, the steps would split each move of wealth
 * into smaller ones, which hides that the securities move together.
 */
export function joinSteps(view: PortfolioView): PortfolioView {
  const { firstBar, lastBar, simulatorStart, firstForecastBar } = view;
  const { time } = view.columns;
  const lastSteps: number[] = [];
  const joinedBars = perBar(firstBar, lastBar, (step) => {
    const bar = firstBar + lastSteps.length;
    if (time.at(step + 1) !== time.at(step)) lastSteps.push(step);
    return bar;
  });
  if (lastSteps.length === joinedBars.length) return view;
  const barOf = (step: number) => joinedBars[step - firstBar] ?? step;
  const stepOf = (bar: number) => lastSteps[bar - firstBar] ?? Number.NaN;
  const asLeft = (column: Column): Column => ({ at: (bar) => column.at(stepOf(bar)) });
  const fromAnyStep = (column: Column): Column => {
    const values = once(() => {
      const joined = new Float64Array(lastSteps.length).fill(Number.NaN);
      for (let step = firstBar; step <= lastBar; step++)
        if (!Number.isNaN(column.at(step))) joined[barOf(step) - firstBar] = column.at(step);
      return joined;
    });
    return { at: (bar) => values()[bar - firstBar] ?? Number.NaN };
  };
  return {
    ...view,
    lastBar: barOf(lastBar),
    stepOf,
    columns: mapColumns(view.columns, asLeft),
    securities: view.securities.map((columns) =>
      mapColumns<JudgedSecurity>(columns, (column, name) => (name === 'weight' ? asLeft : fromAnyStep)(column)),
    ),
    firstForecastBar: firstForecastBar && barOf(firstForecastBar),
    simulatorStart: simulatorStart && { ...simulatorStart, bar: barOf(simulatorStart.bar) },
    settingChanges: view.settingChanges.map((change) => ({ ...change, bar: barOf(change.bar) })),
  };
}
