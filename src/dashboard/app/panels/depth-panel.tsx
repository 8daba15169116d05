import { useMemo, useState } from 'preact/hooks';
import { extentOf, padded, type Range } from '../../../report/figures/axes.js';
import { decimal, formatValue, percent } from '../../../report/figures/format.js';
import { DOWN, type Palette, UP } from '../../../report/figures/palette.js';
import type { DepthLevel } from '../../../virtual-market/market-depth.js';
import { binDepth, tieOf } from '../charts/depth-bins.js';
import { type Figure, markLevel } from '../charts/figure.js';
import { Plot, placeOf } from '../charts/plot.js';
import { status, useAnswer } from '../state/feed.js';
import type { PanelProps } from '../state/layout-state.js';
import { usePalette } from '../state/theme.js';
import { Choice, Empty, Toggle } from '../ui/controls.js';

const describeReach = (reach: number | null) => (reach === null ? 'All' : `± ${percent(reach)}`);
const REACHES = [0.001, 0.005, 0.01, 0.02, 0.05, 0.1, 0.25, null].map((one) => [one, describeReach(one)] as const);

function rangeOf(levels: DepthLevel[], price: number | undefined, reach: number | null): Range {
  if (reach === null || price === undefined) return padded(extentOf(levels.map((level) => level.price)), false, 0.02);
  return [price * (1 - reach), price * (1 + reach)];
}

type Bins = ReturnType<typeof binDepth>;

/** Buying stands above the line and selling hangs below it. Cumulated, both stand. A tie is shaded. */
function depthFigure(
  bins: Bins,
  { price, tie }: { price?: number; tie?: Range },
  isCumulative: boolean,
  palette: Palette,
): Figure {
  const most = 1.06 * Math.max(1, ...bins.flatMap(({ buy, sell }) => [buy, sell]));
  const sides = [
    { side: 'buy', colour: palette.series[UP], sign: 1 },
    { side: 'sell', colour: palette.series[DOWN], sign: isCumulative ? 1 : -1 },
  ] as const;
  return {
    x: { range: [bins[0].from, bins[bins.length - 1].to], unit: 'price' },
    ys: [{ range: [isCumulative ? 0 : -most, most], unit: 'shares', isMirrored: true }],
    xs: bins.map(({ from }) => from),
    lines: (isCumulative ? sides : []).map(({ side, colour }) => ({
      values: bins.map((bin) => bin[side]),
      axis: 0,
      colour,
      width: 2,
      isStepped: true,
    })),
    paint(brush) {
      const { context, x, y } = brush;
      Object.assign(context, { fillStyle: palette.faint, globalAlpha: 0.3 });
      if (tie) context.fillRect(x(tie[0]), brush.box.top, x(tie[1]) - x(tie[0]), brush.box.bottom);
      for (const { side, colour, sign } of sides) {
        Object.assign(context, { fillStyle: colour, globalAlpha: isCumulative ? 0.16 : 0.85 });
        context.beginPath();
        for (const bin of bins) {
          const width = x(bin.to) - x(bin.from) - (isCumulative ? 0 : 1);
          context.rect(x(bin.from), y(0), width, y(sign * bin[side]) - y(0));
        }
        context.fill();
      }
      if (price !== undefined) markLevel(brush, price, palette.text);
    },
  };
}

export function DepthPanel({ panel: { after, cumulative, reach }, change }: PanelProps<'depth'>) {
  const { answer: depth, problem } = useAnswer({ type: 'depth' });
  const palette = usePalette();
  const [across, setAcross] = useState<number>();
  const book = depth?.[after ? 'after' : 'before'];
  const { bins, figure, tie } = useMemo(() => {
    const tie = tieOf(depth?.before.levels ?? []);
    const asked = rangeOf(depth?.before.levels ?? [], depth?.price ?? status.value.price, reach);
    // The curves cross at an end of the tie, which must be in view for the price to make sense.
    const range = extentOf(asked, tie && padded(tie.range, false, 0.1)) ?? asked;
    const bins = binDepth(book?.levels ?? [], range, cumulative);
    return { bins, tie, figure: depthFigure(bins, { price: depth?.price, tie: tie?.range }, cumulative, palette) };
  }, [depth, after, cumulative, reach, palette]);
  const bin = across === undefined ? undefined : bins[Math.floor(across * bins.length)];
  const orders = (side: 'buys' | 'sells') =>
    `${decimal(book?.[side].limit, 0)} limit, ${decimal(book?.[side].market, 0)} market`;
  return (
    <>
      <div class="controls">
        <Toggle label="After clearing" isOn={after} onChange={(isOn) => change({ after: isOn })} />
        <Toggle label="Cumulative" isOn={cumulative} onChange={(isOn) => change({ cumulative: isOn })} />
        <Choice
          label="Range"
          value={reach}
          options={REACHES}
          describe={describeReach}
          onChange={(one) => change({ reach: one })}
        />
      </div>
      {depth ? (
        <div class="chart-body">
          <header class="legend">
            <span class="key">
              <i class="swatch right" /> Buy orders <b>{orders('buys')}</b>
            </span>
            <span class="key">
              <i class="swatch sell" /> Sell orders <b>{orders('sells')}</b>
            </span>
            <span class="key">
              Cleared at <b>{depth.price === undefined ? 'no price' : formatValue(depth.price, 'price')}</b>
            </span>
          </header>
          {tie && (
            <p class="muted tie">
              A tie: every price from {formatValue(tie.range[0], 'price')} to {formatValue(tie.range[1], 'price')}{' '}
              (shaded) matches {formatValue(tie.shares, 'shares')} shares of limit orders, so the auction takes the
              middle.
            </p>
          )}
          <Plot
            figure={figure}
            label={`Shares on order by limit price, ${after ? 'after' : 'before'} clearing`}
            events={{
              onPointerMove: (event) => setAcross(placeOf(event).across),
              onPointerLeave: () => setAcross(undefined),
            }}
          >
            {bin && (
              <output class="readout">
                {formatValue(bin.from, 'price')} to {formatValue(bin.to, 'price')}: buy {formatValue(bin.buy, 'shares')}
                , sell {formatValue(bin.sell, 'shares')}
              </output>
            )}
          </Plot>
        </div>
      ) : (
        <Empty>{problem ?? (depth === null && 'There is no auction until the warm-up is over.')}</Empty>
      )}
    </>
  );
}
