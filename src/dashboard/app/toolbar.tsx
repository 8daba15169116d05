import { DATE_FORMATS, withDatesAs } from '../../core/date-format.js';
import { decimal } from '../../report/figures/format.js';
import type { Panel } from '../layout.js';
import { dockedPanels, LIMITS } from '../layout-rules.js';
import { exportSeries } from './forms/series-actions.js';
import { openSettings } from './forms/settings-dialog.js';
import { HelpButton } from './help.js';
import { Progress, RunControls } from './run-controls.js';
import { command, download, hello, offerFile } from './state/connection.js';
import { status } from './state/feed.js';
import {
  applyLayout,
  changeLayout,
  closePanel,
  createPanel,
  formerLayouts,
  layout,
  PANEL_TITLES,
  showPanel,
  titleOf,
  undoLayout,
} from './state/layout-state.js';
import { downloadModel, save } from './state/saving.js';
import { seriesInLayout } from './state/series-edits.js';
import { useStore } from './state/store.js';
import { theme } from './state/theme.js';
import { Icon, IconButton } from './ui/controls.js';
import { Menu, type MenuItem } from './ui/menu.js';
import { attempt, tell } from './ui/toast.js';

const REPEATABLE: Panel['type'][] = ['charts', 'values', 'population', 'agent'];

function panelItems(): MenuItem[] {
  const { panels, dock, glance } = layout.value;
  const open = dockedPanels(dock);
  const present = Object.values(panels).map(({ type }) => type);
  const creatable = hello.value.blankPanels.filter(({ type }) => REPEATABLE.includes(type) || !present.includes(type));
  return [
    { label: 'At a glance', isChecked: glance, act: () => changeLayout({ glance: !glance }) },
    ...Object.entries(panels).map(([id, panel]) => ({
      label: titleOf(panel),
      isChecked: open.includes(id),
      act: () => (open.includes(id) ? closePanel(id) : showPanel(id)),
    })),
    ...creatable.map(({ type }, index) => ({
      label: `New ${PANEL_TITLES[type].toLowerCase()} panel`,
      startsGroup: index === 0,
      act: () => showPanel(createPanel(type)),
    })),
  ];
}

async function applyLayoutFile(file: File): Promise<void> {
  let given: unknown;
  try {
    given = file.size < LIMITS.requestBytes ? JSON.parse(await file.text()) : undefined;
  } catch {}
  if (given === undefined) throw new Error(`${file.name} is not a layout. Choose a JSON file from "Save layout".`);
  await applyLayout(given);
}

function chooseLayoutFile(): void {
  const input = Object.assign(document.createElement('input'), { type: 'file', accept: '.json,application/json' });
  input.onchange = () => input.files?.[0] && attempt(applyLayoutFile(input.files[0]));
  input.click();
}

async function keepLayout(): Promise<void> {
  tell(`Kept in ${await command({ type: 'keepLayout', layout: layout.value })}. Ask for it with --layout mine.`);
}

const layoutItems = (): (MenuItem | false)[] => [
  { label: 'Overview', act: () => applyLayout('overview') },
  { label: 'Tutorial', act: () => applyLayout('tutorial') },
  { label: 'Mine', act: () => applyLayout('mine') },
  formerLayouts.length > 0 && { label: 'Back to the layout before', act: undoLayout },
  { label: 'Keep as mine', startsGroup: true, act: keepLayout },
  {
    label: 'Save layout',
    act: () => offerFile(new Blob([JSON.stringify(layout.value, null, 2)]), '-layout.json'),
  },
  { label: 'Apply layout…', act: chooseLayoutFile },
  ...DATE_FORMATS.map((dateFormat, index) => ({
    label: `Dates as ${withDatesAs(dateFormat, '2020-12-31')}`,
    startsGroup: index === 0,
    isChecked: layout.value.dateFormat === dateFormat,
    act: () => changeLayout({ dateFormat }),
  })),
  {
    label: 'Full series paths',
    startsGroup: true,
    isChecked: layout.value.fullPaths ?? false,
    act: () => changeLayout({ fullPaths: !layout.value.fullPaths }),
  },
];

/** With no file to write to, the server says how to name one. */
function liveExportItem(): MenuItem {
  const { name = 'a file', isOn = false } = status.value.liveExport ?? {};
  const act = async () => {
    await command({ type: 'export', isOn: !isOn });
    tell(isOn ? `Until you switch it on again, bars get no row in ${name}.` : `Each new bar gets a row in ${name}.`);
  };
  return { label: `Write each bar to ${name}`, startsGroup: true, isChecked: isOn, act };
}

const exportItems = (): MenuItem[] => [
  { label: 'Report (HTML)', act: () => download({ type: 'report' }) },
  { label: 'Series in this layout (CSV)', act: () => exportSeries(seriesInLayout()) },
  { label: 'Model file', act: downloadModel },
  liveExportItem(),
];

function SimulatorSwitch() {
  const isOn = useStore(status, ({ simulator }) => simulator.enabled);
  const startBar = useStore(status, ({ simulator }) => simulator.startBar);
  return (
    <button
      type="button"
      class="quiet switch"
      role="switch"
      aria-checked={isOn}
      title={`Trades the signals from bar ${decimal(startBar, 0)}. Switching it off closes its position.`}
      onClick={() => attempt(command({ type: 'configure', changes: { simulator: { enabled: !isOn } } }))}
    >
      Simulator
    </button>
  );
}

export function Toolbar() {
  const { title, saveName } = hello.value;
  const about = useStore(
    status,
    ({ preset, seed, populationSize }) => `${preset} · ${decimal(populationSize, 0)} agents · seed\u00a0${seed}`,
  );
  const menus = { Export: exportItems, Panels: panelItems, Layout: layoutItems };
  return (
    <header class="toolbar">
      <div class="brand">
        <Icon name="logo" />
        <div>
          <h1 title={title}>{title}</h1>
          <p>{about}</p>
        </div>
      </div>
      <RunControls />
      <Progress />
      <div class="cluster actions">
        <SimulatorSwitch />
        <button type="button" class="quiet" onClick={() => attempt(openSettings)}>
          Settings
        </button>
        <button type="button" class="quiet" title={saveName ?? 'Download the model'} onClick={() => attempt(save())}>
          Save
        </button>
        {Object.entries(menus).map(([name, items]) => (
          <Menu key={name} items={items}>
            {name}
            <Icon name="down" />
          </Menu>
        ))}
        <div class="corner-buttons">
          <IconButton
            icon="theme"
            label="Light or dark"
            onClick={() => theme.set(theme.value === 'dark' ? 'light' : 'dark')}
          />
          <HelpButton />
        </div>
      </div>
    </header>
  );
}
