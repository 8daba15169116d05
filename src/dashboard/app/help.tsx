import { useEffect } from 'preact/hooks';
import { infoOf } from './state/series-edits.js';
import { IconButton } from './ui/controls.js';
import { Dialog, openDialog } from './ui/dialog.js';

const TOPICS: Record<string, [term: string, meaning: string][]> = {
  'Reading the page': [
    [
      'Exposure',
      'The share of your wealth to have in the security. 100% is all in, more is borrowed, and below 0 is a short.',
    ],
    ['Forecast, range', 'Drawn at the bar that they are for. Nine closes in ten should lie inside the band.'],
    ['Candles', 'Hollow for a rise and filled for a fall, with the volume below.'],
    ['▲ ▼', "Under Trades, the simulator's purchases and sales. Under Signal, advice to be long or short."],
    ['Simulator', 'An account that follows the advice on paper and pays your costs. ×2 means that it has doubled.'],
    ['Verdict', 'Whether the forecasts beat luck, and what they earned beside simple rivals. Read its cautions.'],
    ['Histograms', 'The dashed line is the mean, and gridlines are a standard deviation apart.'],
  ],
  'Changing it': [
    ['Add a series', 'Click it in Series, or drag it onto a chart. Its name above the chart opens its menu.'],
    ['Arrange', 'Drag a tab to move or split a panel. Panels reopens one, and Layout keeps the whole.'],
  ],
  Keys: [
    ['F1', 'This help, beginning with the series that has the focus or the pointer.'],
    ['F3, F4', 'Run or pause, and step.'],
    ['In a chart', '← → move the crosshair, + − zoom, Page Up and Page Down scroll, Home and End jump.'],
    ['In Population', 'The arrows go from agent to agent, and Enter opens one.'],
    ['On a tab', '← → move, Enter shows, Delete closes.'],
  ],
};

function openHelp(): void {
  const named = document.querySelector('[data-series]:hover') ?? document.activeElement?.closest('[data-series]');
  const info = infoOf(named?.getAttribute('data-series') ?? '');
  const topics = { ...(info && { 'This series': [[info.name, info.description]] }), ...TOPICS };
  openDialog(
    <Dialog title="Help" class="help" actions={[{ label: 'Close', act() {} }]}>
      {Object.entries(topics).map(([heading, entries]) => (
        <section key={heading}>
          <h3>{heading}</h3>
          <dl>{entries.map(([term, meaning]) => [<dt key="term">{term}</dt>, <dd key="meaning">{meaning}</dd>])}</dl>
        </section>
      ))}
      <p class="muted">The manual is in the package's docs folder, beginning with dashboard.md.</p>
    </Dialog>,
  );
}

function onKeyDown(event: KeyboardEvent): void {
  if (event.key !== 'F1' || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  // Help would take the place of an open form, and what was typed there would be lost.
  if (!document.querySelector('dialog[open]')) openHelp();
}

export function HelpButton() {
  useEffect(() => {
    addEventListener('keydown', onKeyDown);
    return () => removeEventListener('keydown', onKeyDown);
  }, []);
  return <IconButton icon="help" label="Help (F1)" onClick={openHelp} />;
}
