import { useState } from 'preact/hooks';
import { leavesOf, words } from '../../../report/figures/format.js';
import type { Results } from '../../protocol.js';
import { command, hello } from '../state/connection.js';
import { adoptLayout, layout } from '../state/layout-state.js';
import { mayDiscardModel } from '../state/saving.js';
import { moveFocus } from '../ui/controls.js';
import { Dialog, openDialog } from '../ui/dialog.js';
import { attempt } from '../ui/toast.js';
import { GeneSelection } from './gene-selection.js';
import { changesBetween, checkFields, type Schema, type Values, withChanges, withDefaults } from './json-schema.js';
import { Fields } from './schema-form.js';

const GENERAL = 'general';
const GENES = 'genes';

function SettingsDialog({ present }: { present: Results['settings'] }) {
  const { settingsSchema, canCreate } = hello.value;
  const { properties = {} }: Schema = settingsSchema;
  const [{ settings, genes }, setDraft] = useState(present);
  const [page, setPage] = useState(GENERAL);
  const [kept, setKept] = useState<string[]>([]);
  const [paused, setPaused] = useState(true);
  const groups = Object.keys(properties).filter((name) => properties[name].properties);
  const pages = [GENERAL, ...groups.flatMap((name) => (name === 'genome' && genes.length > 0 ? [name, GENES] : name))];
  const general = Object.fromEntries(Object.entries(properties).filter(([name]) => !groups.includes(name)));
  const genome = settings.genome as Values;
  const complete = withDefaults(settingsSchema, settings);

  /** Another preset brings its own defaults, but for what was set apart from those of the former. */
  const takePreset = async (edited: Values) => {
    const [former, defaults] = await Promise.all(
      [settings, edited].map(({ preset }) => command({ type: 'defaults', preset: String(preset) })),
    );
    const { preset: _preset, seed: _seed, ...own } = changesBetween(former.settings, edited);
    setDraft({ ...defaults, settings: withChanges(defaults.settings, { ...own, seed: edited.seed }) });
    setKept(leavesOf(own).map((leaf) => leaf.join(' = ')));
  };
  const edit = (edited: Values) => {
    setDraft({ settings: edited, genes });
    if (canCreate && edited.preset !== settings.preset) attempt(takePreset(edited));
  };
  const create = {
    label: 'Replace with a new model',
    async act() {
      checkFields(settingsSchema, complete);
      if (!(await mayDiscardModel())) return false;
      return adoptLayout(await command({ type: 'create', settings: complete, paused, layout: layout.value }));
    },
  };
  const apply = () => {
    checkFields(settingsSchema, complete);
    return command({ type: 'configure', changes: changesBetween(present.settings, complete) });
  };
  return (
    <Dialog
      title="Settings"
      class="settings"
      actions={[...(canCreate ? [create] : []), { label: 'Apply from the next bar', act: apply }]}
      footer={
        canCreate && (
          <label>
            <input type="checkbox" checked={paused} onChange={() => setPaused(!paused)} /> Start a new model paused
          </label>
        )
      }
    >
      <div
        role="tablist"
        aria-orientation="vertical"
        onKeyDown={(event) => moveFocus(event, [...event.currentTarget.querySelectorAll('button')])}
      >
        {pages.map((name) => (
          <button
            type="button"
            key={name}
            role="tab"
            class="quiet"
            aria-selected={name === page}
            tabIndex={name === page ? 0 : -1}
            onFocus={() => setPage(name)}
            onClick={() => setPage(name)}
          >
            {words(name)}
          </button>
        ))}
      </div>
      <div role="tabpanel" key={page} aria-label={words(page)}>
        {page === GENERAL && <Fields schema={{ properties: general }} values={settings} onChange={edit} />}
        {page === GENERAL && kept.length > 0 && <p class="about">Kept from your own settings: {kept.join(', ')}.</p>}
        {page === GENES && (
          <GeneSelection
            {...{ genes, settings }}
            chosen={(genome.genes ?? {}) as Values}
            onChange={(chosen) => edit({ ...settings, genome: { ...genome, genes: chosen } })}
          />
        )}
        {groups.includes(page) && (
          <>
            <p class="about">{properties[page].description}</p>
            <Fields
              schema={properties[page]}
              values={(settings[page] ?? {}) as Values}
              onChange={(values) => edit({ ...settings, [page]: values })}
            />
          </>
        )}
      </div>
    </Dialog>
  );
}

export async function openSettings(): Promise<void> {
  openDialog(<SettingsDialog present={await command({ type: 'settings' })} />);
}
