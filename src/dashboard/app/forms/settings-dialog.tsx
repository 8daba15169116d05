import { useState } from 'preact/hooks';
import { words } from '../../../report/figures/format.js';
import type { Results } from '../../protocol.js';
import { command, hello } from '../state/connection.js';
import { adoptLayout } from '../state/layout-state.js';
import { moveFocus } from '../ui/controls.js';
import { Dialog, openDialog } from '../ui/dialog.js';
import { attempt } from '../ui/toast.js';
import { GeneSelection } from './gene-selection.js';
import { changesBetween, type Schema, type Values, withDefaults } from './json-schema.js';
import { Fields } from './schema-form.js';

const GENERAL = 'general';
const GENES = 'genes';

function SettingsDialog({ present }: { present: Results['settings'] }) {
  const { settingsSchema, canCreate } = hello.value;
  const { properties = {} }: Schema = settingsSchema;
  const [{ settings, genes }, setDraft] = useState(present);
  const [page, setPage] = useState(GENERAL);
  const [paused, setPaused] = useState(true);
  const groups = Object.keys(properties).filter((name) => properties[name].properties);
  const pages = [GENERAL, ...groups.flatMap((name) => (name === 'genome' && genes.length > 0 ? [name, GENES] : name))];
  const general = Object.fromEntries(Object.entries(properties).filter(([name]) => !groups.includes(name)));
  const genome = settings.genome as Values;
  const complete = withDefaults(settingsSchema, settings);

  /** Another preset brings its own defaults for all but the seed. */
  const takePreset = async ({ preset, seed }: Values) => {
    const defaults = await command({ type: 'defaults', preset: String(preset) });
    setDraft({ ...defaults, settings: { ...defaults.settings, seed } });
  };
  const edit = (edited: Values) => {
    setDraft({ settings: edited, genes });
    if (canCreate && edited.preset !== settings.preset) attempt(takePreset(edited));
  };
  const create = {
    label: 'Replace with a new model',
    act: async () => adoptLayout(await command({ type: 'create', settings: complete, paused })),
  };
  const apply = () => command({ type: 'configure', changes: changesBetween(present.settings, complete) });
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
