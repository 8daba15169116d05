import type { ComponentType } from 'preact';
import type { Panel } from '../../layout.js';
import { changePanel, layout, type PanelProps } from '../state/layout-state.js';
import { useStore } from '../state/store.js';
import { AgentPanel } from './agent-panel.js';
import { ChartsPanel } from './charts-panel.js';
import { DepthPanel } from './depth-panel.js';
import { LogPanel, RulesPanel, SignalsPanel, TradesPanel } from './list-panels.js';
import { PopulationPanel } from './population-panel.js';
import { OutlookPanel, PerformancePanel, VerdictPanel } from './result-panels.js';
import { SeriesPanel } from './series-panel.js';
import { ValuesPanel } from './values-panel.js';

const VIEWS: { [Type in Panel['type']]: ComponentType<PanelProps<Type>> } = {
  charts: ChartsPanel,
  values: ValuesPanel,
  population: PopulationPanel,
  agent: AgentPanel,
  depth: DepthPanel,
  performance: PerformancePanel,
  series: SeriesPanel,
  signals: SignalsPanel,
  trades: TradesPanel,
  log: LogPanel,
  verdict: VerdictPanel,
  rules: RulesPanel,
  outlook: OutlookPanel,
};

export function PanelView({ id }: { id: string }) {
  const panel = useStore(layout, ({ panels }): Panel | undefined => panels[id]);
  if (!panel) return null;
  const View = VIEWS[panel.type] as ComponentType<PanelProps<Panel['type']>>;
  return (
    <div class={`panel ${panel.type}-panel`}>
      <View id={id} panel={panel} change={(changes) => changePanel(id, changes)} />
    </div>
  );
}
