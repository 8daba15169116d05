import { useState } from 'preact/hooks';
import { performanceTables, type Table, verdictTables } from '../../../report/figures/tables.js';
import { checkFields } from '../forms/json-schema.js';
import { Fields, type Values } from '../forms/schema-form.js';
import { command, hello } from '../state/connection.js';
import { status, useAnswer, useVerdict } from '../state/feed.js';
import type { PanelProps } from '../state/layout-state.js';
import { useDates } from '../state/layout-state.js';
import { useStore } from '../state/store.js';
import { Empty, TextTable } from '../ui/controls.js';
import { Dialog, openDialog } from '../ui/dialog.js';

function withText({ rows, note, ...table }: Table, rewrite: (text: string) => string): Table {
  return { ...table, rows: rows.map((row) => row.map(rewrite)), note: note && rewrite(note) };
}

export function VerdictPanel() {
  const dated = useDates();
  const { verdict, lag, problem } = useVerdict();
  if (!verdict) return <Empty>{problem ?? 'Working it out…'}</Empty>;
  return (
    <div class="scroller prose">
      {lag && <p class="lag">This is {lag}.</p>}
      <p class="lead">{dated(verdict.sentence)}</p>
      {verdict.notes.map((note) => (
        <p key={note} class="muted">
          {dated(note)}
        </p>
      ))}
      <div class="tables wide">
        {verdictTables(verdict).map((table) => (
          <TextTable key={table.caption} table={withText(table, dated)} />
        ))}
      </div>
    </div>
  );
}

export function OutlookPanel() {
  const { answer: table, problem } = useAnswer({ type: 'outlook' });
  if (!table) return <Empty>{problem ?? (table === null && 'There is no outlook until the warm-up is over.')}</Empty>;
  return (
    <div class="scroller">
      <TextTable table={table} />
    </div>
  );
}

function CalculationDialog({ panel, change }: Omit<PanelProps<'performance'>, 'id'>) {
  const [options, setOptions] = useState<Values>(panel.options);
  const apply = async () => {
    checkFields(hello.value.performanceSchema, options);
    await command({ type: 'checkPerformance', options });
    change({ options });
  };
  return (
    <Dialog title="How performance is calculated" actions={[{ label: 'Apply', act: apply }]}>
      <Fields schema={hello.value.performanceSchema} values={options} onChange={setOptions} />
    </Dialog>
  );
}

export function PerformancePanel({ panel, change }: PanelProps<'performance'>) {
  const dated = useDates();
  const { answer: overview, problem } = useAnswer({ type: 'performance', options: panel.options });
  const whyIdle = useStore(status, (now) => now.whyIdle);
  const [figures, subPeriods, account, trades] = overview
    ? performanceTables(overview).map((table) => withText(table, dated))
    : [];
  return (
    <>
      <div class="controls">
        <button type="button" onClick={() => openDialog(<CalculationDialog {...{ panel, change }} />)}>
          Calculation…
        </button>
        {overview && (
          <span class="muted">
            {dated(overview.from.date)} to {dated(overview.to.date)}, by {overview.interval}
          </span>
        )}
      </div>
      {overview ? (
        <div class="scroller prose">
          <div class="tables">
            <TextTable table={figures} />
            <div>
              <TextTable table={account} />
              <TextTable table={trades} />
            </div>
            <TextTable table={subPeriods} />
          </div>
        </div>
      ) : (
        <Empty>{problem ?? (overview === null && (whyIdle ?? 'The simulator has not traded in this period.'))}</Empty>
      )}
    </>
  );
}
