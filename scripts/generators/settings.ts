import * as z from 'zod';
import { PRESET_NAMES } from '../../src/model/presets.js';
import { resolveSettings, settingsSchema } from '../../src/model/settings.js';
import { code, table } from './markdown.js';
import { comment, type JsonSchema, literal, sourceFile, typeOf } from './typescript.js';

const INPUT = z.toJSONSchema(settingsSchema, { io: 'input' }) as JsonSchema;
const OUTPUT = z.toJSONSchema(settingsSchema, { io: 'output' }) as JsonSchema;
const DEFAULTS = PRESET_NAMES.map((preset) => ({ ...resolveSettings({ preset }), seed: undefined }));
const FIXED = ' Fixed once the model is made.';
const GENES_PATH = 'genome.genes';
/** A limit this large only guards arithmetic, and tells a reader nothing. */
const HUGE = 1e9;

/** A setting's value under each preset. */
function defaultsAt(path: string[]): unknown[] {
  return DEFAULTS.map((settings) => path.reduce<unknown>((group, key) => Reflect.get(Object(group), key), settings));
}

function defaultSentence(path: string[]): string | undefined {
  if (path.join('.') === GENES_PATH) return "Default: the preset's own selection, which `model.genes()` lists.";
  const [usual, ...others] = defaultsAt(path);
  if (usual === undefined || typeof usual === 'object' || path[0] === 'preset') return undefined;
  const exceptions = others.map((value, index) =>
    value === usual ? '' : `; with the ${PRESET_NAMES[index + 1]} preset, ${code(literal(value))}`,
  );
  return `Default: ${code(literal(usual))}${exceptions.join('')}.`;
}

/** A flat group that is only the given one filled in says so, and thereby has its comments too. */
function referringTo(given: JsonSchema, resolved: JsonSchema, givenType: string): JsonSchema {
  if (!given.properties || !resolved.properties) return resolved;
  const members = Object.entries(resolved.properties).map(([name, schema]) => ({
    name,
    schema,
    asGiven: given.properties?.[name] ?? {},
  }));
  const isFilledIn = members.every(
    ({ name, schema, asGiven }) =>
      resolved.required?.includes(name) && !typeOf(schema).includes('{') && typeOf(schema) === typeOf(asGiven),
  );
  if (isFilledIn) return { ...resolved, typeName: `Readonly<Required<${givenType}>>` };
  const inner = members.map(({ name, schema, asGiven }) => [
    name,
    referringTo(asGiven, schema, `NonNullable<${givenType}['${name}']>`),
  ]);
  return { ...resolved, properties: Object.fromEntries(inner) };
}

export function settingsTypes(): string {
  const resolved = referringTo(INPUT, { ...OUTPUT, required: [...(OUTPUT.required ?? []), 'seed'] }, 'Settings');
  return sourceFile('the schema in settings.ts and from presets.ts', [
    `${comment("A model's settings. Every field is optional, and an unknown one is an error. Ratios are fractions.")}
    export interface Settings ${typeOf(INPUT, { defaultOf: defaultSentence })}`,
    `${comment('The settings in force, with the preset, every default and the seed filled in.')}
    export interface ResolvedSettings ${typeOf(resolved, { defaultOf: defaultSentence, readonly: true })}`,
  ]);
}

/** The JSON Schema of a settings file, from which an editor completes and explains each setting. */
export function settingsJsonSchema(): string {
  const file = z
    .strictObject({
      ...settingsSchema.shape,
      $schema: z.string().optional().describe('Where an editor finds this schema.'),
      quotes: z.string().optional().describe("The quote file for commands that name none, from this file's folder."),
    })
    .meta({ title: 'adaptive-market settings', description: 'Defaults are those of the classic preset.' });
  return `${JSON.stringify(z.toJSONSchema(file, { io: 'input', target: 'draft-7' }), null, 2)}\n`;
}

function rangeOf({ minimum, exclusiveMinimum, maximum = HUGE }: JsonSchema): string {
  const number = (value: number) => (Math.abs(value) < 1 ? String(value) : value.toLocaleString('en-US'));
  const lowest = minimum !== undefined && minimum > -HUGE ? ` from ${number(minimum)}` : '';
  const above = exclusiveMinimum === undefined ? '' : ` above ${number(exclusiveMinimum)}`;
  return `${lowest}${above}${maximum < HUGE ? ` to ${number(maximum)}` : ''}`;
}

function valuesOf(schema: JsonSchema): string {
  const { anyOf, type, additionalProperties: values } = schema;
  if (anyOf) return [...new Set(anyOf.flatMap((part) => part.anyOf ?? part).map(valuesOf))].join(' or ');
  if (schema.enum || 'const' in schema) return (schema.enum ?? [schema.const]).map((one) => code(`${one}`)).join(', ');
  if (typeof values === 'object') return `by name: ${valuesOf(values)}`;
  if (type === 'string') return 'text';
  if (schema.items) return `list of ${valuesOf(schema.items)}`;
  if (type === 'object') return 'object';
  return `${type === 'integer' ? 'whole number' : type}${rangeOf(schema)}`;
}

/** The default under `classic`, and then each other value after the presets that have it. */
function defaultCell(path: string[]): string {
  if (path.join('.') === GENES_PATH) return '[by preset](genes.md#built-in-genes)';
  const [usual, ...others] = defaultsAt(path).map((value) => {
    if (typeof value !== 'object') return code(String(value ?? ''));
    const count = Object.keys(value ?? {}).length;
    return count > 0 ? `${count} of its own` : '';
  });
  const exceptions = [...new Set(others)]
    .filter((cell) => cell !== usual)
    .map(
      (cell) =>
        `${PRESET_NAMES.slice(1)
          .filter((_, index) => others[index] === cell)
          .join(', ')}: ${cell}`,
    );
  return path[0] === 'preset' ? usual : [usual || (exceptions.length > 0 ? 'none' : ''), ...exceptions].join('; ');
}

function rowsOf(schema: JsonSchema, path: string[]): string[][] {
  if (!schema.properties) {
    const description = `${schema.description}`;
    const name = `${code(path.join('.'))}${description.includes(FIXED) ? '†' : ''}`;
    return [[name, valuesOf(schema), defaultCell(path), description.replace(FIXED, '')]];
  }
  return Object.entries(schema.properties).flatMap(([name, part]) => rowsOf(part, [...path, name]));
}

const INTRODUCTION = `# Settings

<!-- Generated by \`npm run generate\`. Edit the settings.ts files under src/, or src/model/presets.ts. -->

Every setting is optional, and an unknown one is an error. Your settings lie over the preset's defaults. Ratios are
fractions: 0.55 is 55%.

\`\`\`ts
import { Model } from 'adaptive-market';

const model = new Model({ preset: 'investor', seed: 1, population: { size: 500 } });
model.configure({ signals: { allowShort: true } }); // from the next bar on
console.log(model.settings.evolution.minAge); // every default is filled in
\`\`\`

The [command](command-line.md#settings) takes the same settings, as \`--set population.size=500\` or in a JSON file. An
[ensemble](how-it-works.md#ensembles) and a [portfolio](portfolio.md#settings) add a few of their own. A default is that of
\`classic\`, followed by the presets that differ. A setting marked † is fixed once the model is made.`;

export function settingsReference(): string {
  const head = ['Setting', 'Values', 'Default', 'Meaning'];
  const entries = Object.entries(INPUT.properties ?? {});
  const own = entries.flatMap(([name, schema]) => (schema.properties ? [] : rowsOf(schema, [name])));
  const groups = entries.flatMap(([name, schema]) =>
    schema.properties ? [`## ${name}`, schema.description, table(head, rowsOf(schema, [name]))] : [],
  );
  return `${[INTRODUCTION, '## The model', table(head, own), ...groups].join('\n\n')}\n`;
}
