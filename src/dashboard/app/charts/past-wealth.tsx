import { useMemo } from 'preact/hooks';
import { useAnswer } from '../state/feed.js';
import { useDateFormat } from '../state/layout-state.js';
import { usePalette } from '../state/theme.js';
import { Plot } from './plot.js';
import { timeFigure } from './time-figure.js';

const BARS = 250;

/** The wealth of the agent in a slot, over the bars of its life that every agent remembers. */
export function PastWealth({ slot, age }: { slot: number; age: number }) {
  const [palette, dateFormat] = [usePalette(), useDateFormat()];
  const series = [{ name: 'agent.wealth', params: { slot } }];
  const { answer } = useAnswer({ type: 'chart', series, bars: Math.min(age, BARS) + 1, toBar: null, points: 2 * BARS });
  const figure = useMemo(
    () => answer && timeFigure({ series, log: 'auto' }, answer, { width: 0, palette, dateFormat }),
    [answer, palette, dateFormat],
  );
  return (
    <div class="past-wealth">
      <small class="muted">Wealth {age > BARS ? `over the last ${BARS} bars` : 'since birth'}</small>
      {figure && <Plot figure={figure} label="Chart of the agent's wealth" />}
    </div>
  );
}
