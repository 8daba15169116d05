import { quantile } from 'simple-statistics';
import { MONTHS } from '../figures/axes.js';
import { decimal } from '../figures/format.js';
import type { YearOfReturns } from '../figures/monthly-returns.js';
import { DOWN, UP } from '../figures/palette.js';
import { type Markup, markup } from './markup.js';

/** Of the colour, in per cent. Text stays readable on it in both themes. */
const DEEPEST_TINT = 50;

const inPerCent = (value = Number.NaN) =>
  Number.isNaN(value) ? '' : decimal(100 * value, Math.abs(value) < 10 ? 1 : 0);

/** A heat map of returns, with a row for each year and that of its benchmark at its end. */
export function monthMap(years: readonly YearOfReturns[], held: readonly YearOfReturns[]): Markup {
  const sizes = years.flatMap(({ months }) => months.filter(Boolean).map(Math.abs));
  // One wild month must not leave all the others pale.
  const full = sizes.length > 0 ? quantile(sizes, 0.95) : 1;
  const cell = (value: number) => {
    const tint = Math.round(DEEPEST_TINT * Math.min(1, Math.abs(value) / full));
    if (!tint) return markup`<td>${inPerCent(value)}</td>`;
    return markup`<td style="background:color-mix(in srgb,var(--series-${value > 0 ? UP : DOWN}) ${tint}%,transparent)">${inPerCent(value)}</td>`;
  };
  const head = ['', ...MONTHS, 'Year', 'Rival'].map((name) => markup`<th scope="col">${name}</th>`);
  const rows = years.map(
    ({ year, months, total }) =>
      markup`<tr><th scope="row">${year}</th>${months.map(cell)}<td><b>${inPerCent(total)}</b></td><td>${inPerCent(held.find((one) => one.year === year)?.total)}</td></tr>`,
  );
  return markup`<div class="table"><table class="heat"><thead><tr>${head}</tr></thead><tbody>${rows}</tbody></table></div>`;
}
