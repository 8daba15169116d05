import type { ComponentChildren } from 'preact';
import { useId, useState } from 'preact/hooks';
import { words } from '../../../report/figures/format.js';
import {
  isFraction,
  isGroup,
  keywordsOf,
  optionsOf,
  parseField,
  type Schema,
  type Values,
  withField,
} from './json-schema.js';

export type { Values };

interface FieldProps {
  name: string;
  schema: Schema;
  value: unknown;
  /** The other values of its group. */
  neighbours?: Values;
  onChange(value: unknown): void;
}

/** A label, a control and what it is for. `children` gets the attributes that tie the control to both. */
export function Row(props: {
  label: string;
  description?: string;
  children(ties: { id: string; 'aria-describedby': string }): ComponentChildren;
}) {
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{props.label}</label>
      {props.children({ id, 'aria-describedby': `${id}-about` })}
      <small id={`${id}-about`}>{props.description?.replaceAll('`', '')}</small>
    </div>
  );
}

function TextControl({ schema, value, neighbours, onChange, name: _name, ...ties }: FieldProps & { id: string }) {
  // What was typed is kept, so that "0." is not rewritten as "0" halfway through a number.
  const [typed, setTyped] = useState<string>();
  const keywords = keywordsOf(schema).map(String);
  return (
    <>
      <input
        {...ties}
        type="text"
        autocomplete="off"
        list={keywords.length > 0 ? `${ties.id}-words` : undefined}
        placeholder={String(schema.default ?? '')}
        value={typed !== undefined && parseField(typed, schema, neighbours) === value ? typed : String(value ?? '')}
        onInput={({ currentTarget: { value: text } }) => {
          setTyped(text);
          onChange(parseField(text, schema, neighbours));
        }}
      />
      <datalist id={`${ties.id}-words`}>
        {keywords.map((keyword) => (
          <option key={keyword} value={keyword} />
        ))}
      </datalist>
    </>
  );
}

function ScalarField(props: FieldProps) {
  const { name, schema, value = schema.default, onChange } = props;
  const choices = schema.enum && [...(schema.default === undefined ? [''] : []), ...schema.enum.map(String)];
  // So that 0.5 cannot pass for half a per cent.
  const isShare = typeof value === 'number' && value !== 0 && isFraction(schema, props.neighbours);
  const reading = isShare ? ` Now ${Number((100 * value).toPrecision(10))}%.` : '';
  return (
    <Row label={words(name)} description={(schema.description ?? '') + reading}>
      {(ties) => {
        if (schema.type === 'boolean') {
          return <input {...ties} type="checkbox" checked={value === true} onChange={() => onChange(value !== true)} />;
        }
        if (!choices) return <TextControl {...props} {...ties} />;
        return (
          <select
            {...ties}
            value={String(value ?? '')}
            onChange={({ currentTarget }) => onChange(currentTarget.value || undefined)}
          >
            {choices.map((choice) => (
              <option key={choice} value={choice}>
                {choice || '(default)'}
              </option>
            ))}
          </select>
        );
      }}
    </Row>
  );
}

/** A field that takes one of several forms, such as a period. */
function VariantField({ name, schema, value, onChange }: FieldProps) {
  const variants = optionsOf(schema);
  const fits = ({ properties }: Schema) =>
    isGroup(value) ? Object.keys(value).every((key) => properties && key in properties) : !properties;
  const [chosen, setChosen] = useState(value === undefined ? -1 : variants.findIndex(fits));
  const variant: Schema | undefined = variants[chosen];
  const labels = variants.map(({ properties }) => words(Object.keys(properties ?? { 'one value': 0 }).join(', ')));
  return (
    <div class="variant">
      <Row label={words(name)} description={schema.description}>
        {(ties) => (
          <select
            {...ties}
            value={chosen}
            onChange={({ currentTarget }) => {
              setChosen(Number(currentTarget.value));
              onChange(undefined);
            }}
          >
            {['(default)', ...labels].map((label, index) => (
              <option key={label} value={index - 1}>
                {label}
              </option>
            ))}
          </select>
        )}
      </Row>
      <div class="nested" key={chosen}>
        {variant?.properties && <Fields schema={variant} values={isGroup(value) ? value : {}} onChange={onChange} />}
        {variant && !variant.properties && <ScalarField name="value" {...{ schema: variant, value, onChange }} />}
      </div>
    </div>
  );
}

function Field(props: FieldProps) {
  const { name, schema, value, onChange } = props;
  // A rule may be a tree or text, and is typed as text. A list of rules belongs in a settings file.
  if (schema.type === 'array') return null;
  if (name !== 'rule' && schema.anyOf?.some(({ properties }) => properties)) return <VariantField {...props} />;
  if (schema.type !== 'object') return <ScalarField {...props} />;
  // An open list of names, such as the gene selection, has a form of its own.
  if (!schema.properties) return null;
  return (
    <fieldset>
      <legend>{words(name)}</legend>
      {schema.description && <small>{schema.description.replaceAll('`', '')}</small>}
      <Fields schema={schema} values={isGroup(value) ? value : {}} onChange={onChange} />
    </fieldset>
  );
}

/** A form for an object, made from its JSON Schema. It takes whatever is typed. */
export function Fields(props: { schema: Schema; values: Values; onChange(values: Values): void }) {
  const { schema, values, onChange } = props;
  return (
    <>
      {Object.entries(schema.properties ?? {}).map(([name, field]) => (
        <Field
          key={name}
          name={name}
          schema={field}
          value={values[name]}
          neighbours={values}
          onChange={(value) => onChange(withField(values, name, value))}
        />
      ))}
    </>
  );
}
