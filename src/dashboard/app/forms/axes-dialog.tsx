import { useState } from 'preact/hooks';
import type { PanelOf } from '../../layout.js';
import { command, hello } from '../state/connection.js';
import { Dialog } from '../ui/dialog.js';
import { checkFields } from './json-schema.js';
import { Fields, type Values } from './schema-form.js';

type Axes = PanelOf<'population'>['axes'];

/** The range and gridlines of each axis of a population plot. */
export function AxesDialog({ axes, onApply }: { axes: Axes; onApply(axes: Axes): void }) {
  const [values, setValues] = useState<Values>(axes);
  const apply = async () => {
    checkFields(hello.value.axesSchema, values);
    onApply(await command({ type: 'checkAxes', axes: values }));
  };
  return (
    <Dialog title="Axes and gridlines" actions={[{ label: 'Apply', act: apply }]}>
      <Fields schema={hello.value.axesSchema} values={values} onChange={setValues} />
    </Dialog>
  );
}
