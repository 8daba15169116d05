import { useState } from 'preact/hooks';
import { seriesLabel } from '../../../report/figures/format.js';
import type { Series } from '../../layout.js';
import { command } from '../state/connection.js';
import { addSeries, editSeries, infoOf, type Place, placesFor } from '../state/series-edits.js';
import { Dialog, openDialog } from '../ui/dialog.js';
import { checkFields, type Schema } from './json-schema.js';
import { Fields, Row } from './schema-form.js';

interface SeriesDialogProps {
  series: Series;
  /** Left out, the dialog asks. */
  place?: Place;
  /** The series at the place that this one replaces. Left out, it is added. */
  index?: number;
  /** The one parameter to ask for. Left out, all. */
  only?: string;
}

export function SeriesDialog({ series: given, place, index, only }: SeriesDialogProps) {
  const info = infoOf(given.name);
  const [params, setParams] = useState(given.params ?? {});
  const [places] = useState(() => placesFor(given));
  const [chosen, setChosen] = useState(0);
  const { properties = {} }: Schema = info?.parameters ?? {};
  const finish = async () => {
    const isSame = JSON.stringify(params) === JSON.stringify(given.params ?? {});
    // A label of its own would no longer say what the series is.
    const series = isSame ? given : { name: given.name, style: given.style, params };
    checkFields({ properties }, params);
    await command({ type: 'checkSeries', series });
    if (place && index !== undefined) editSeries(place, (all) => all.with(index, series));
    else addSeries(place ?? places[chosen].place, series);
  };
  return (
    <Dialog
      title={seriesLabel({ name: given.name })}
      actions={[{ label: index === undefined ? 'Add' : 'Apply', act: finish }]}
    >
      <p class="about">
        <code>{given.name}</code> {info?.description}
        {info?.kind === 'number' && !info.recomputable && ' Its history is recorded from when it is charted.'}
      </p>
      {!place && (
        <Row label="Show in">
          {(ties) => (
            <select {...ties} class="roomy" onChange={({ currentTarget }) => setChosen(currentTarget.selectedIndex)}>
              {places.map(({ label }, at) => (
                <option key={at}>{label}</option>
              ))}
            </select>
          )}
        </Row>
      )}
      <Fields
        schema={{ properties: only ? { [only]: properties[only] } : properties }}
        values={params}
        onChange={setParams}
      />
    </Dialog>
  );
}

export function openAddSeries(name: string, place?: Place): void {
  const params = name.startsWith('agent.') ? { slot: 0 } : undefined;
  openDialog(<SeriesDialog series={{ name, params }} place={place} />);
}
