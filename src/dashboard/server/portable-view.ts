import type { Column } from '../../core/history.js';
import type { VerdictView } from '../../verdict/verdict.js';

function mapValues<Key extends string, From, To>(from: Record<Key, From>, map: (value: From) => To): Record<Key, To> {
  return Object.fromEntries(Object.entries<From>(from).map(([key, value]) => [key, map(value)])) as Record<Key, To>;
}

/** What a verdict reads, as plain data that can be sent to a thread and stays as it is while the model moves on. */
export function toPortable({ firstBar, lastBar, columns, trading, settingChanges, auction }: VerdictView) {
  const copy = (column: Column) => {
    const values = new Float64Array(lastBar - firstBar + 1);
    for (let bar = firstBar; bar <= lastBar; bar++) values[bar - firstBar] = column.at(bar);
    return values;
  };
  const { settings, modelStart, simulator, calendar } = trading;
  return {
    firstBar,
    lastBar,
    settingChanges,
    columns: mapValues(columns, copy),
    auction: auction && { ...auction, volumes: auction.volumes.map(copy) },
    trading: {
      settings,
      modelStart,
      simulator: { start: simulator.start, ruinBar: simulator.ruinBar },
      columns: mapValues(trading.columns, copy),
    },
    barsPerYear: calendar.barsPer('year'),
    sessionCloses: copy({ at: (bar) => Number(calendar.closesSession(bar)) }),
  };
}

export type PortableView = ReturnType<typeof toPortable>;

export function fromPortable({
  columns,
  auction,
  trading,
  barsPerYear,
  sessionCloses,
  ...plain
}: PortableView): VerdictView {
  const read = (values: Float64Array): Column => ({ at: (bar) => values[bar - plain.firstBar] ?? Number.NaN });
  const closes = read(sessionCloses);
  return {
    ...plain,
    columns: mapValues(columns, read),
    auction: auction && { ...auction, volumes: auction.volumes.map(read) },
    trading: {
      ...trading,
      columns: mapValues(trading.columns, read),
      calendar: { barsPer: () => barsPerYear, closesSession: (bar) => closes.at(bar) === 1 },
    },
  };
}
