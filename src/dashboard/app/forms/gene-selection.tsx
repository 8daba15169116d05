import { useState } from 'preact/hooks';
import { messageOf } from '../../../core/errors.js';
import type { GenomeTest } from '../../../genome/operators/genome-tester.js';
import type { GeneInfo } from '../../../model/genome-tools.js';
import { decimal } from '../../../report/figures/format.js';
import { command } from '../state/connection.js';
import { TextTable } from '../ui/controls.js';
import type { Values } from './json-schema.js';

function TestResult({ test: { created, mutated, averageSize, averageDepth, unusedGenes } }: { test: GenomeTest }) {
  const whole = (value: number) => decimal(value, 0);
  const rows = [
    [
      'Rules: unique / duplicate / too shallow',
      [created.unique, created.duplicate, created.invalid].map(whole).join(' / '),
    ],
    ['Mutations: succeeded / failed', [mutated.succeeded, mutated.failed].map(whole).join(' / ')],
    ['Per second: rules / mutations', [created.perSecond, mutated.perSecond].map(whole).join(' / ')],
    ['Mean size / depth', `${decimal(averageSize, 1)} / ${decimal(averageDepth, 1)}`],
  ];
  const note =
    unusedGenes.length > 0 ? `Selected but never used: ${unusedGenes.join(', ')}` : 'Every selected gene was used.';
  return <TextTable table={{ caption: 'Test of the selection', rows, note }} />;
}

function Tester({ settings }: { settings: Values }) {
  const [outcome, setOutcome] = useState<GenomeTest | string>();
  const test = () => command({ type: 'testGenomes', settings }).catch(messageOf).then(setOutcome);
  return (
    <div class="tester">
      <button type="button" onClick={test}>
        Test the selection
      </button>
      <small>Creates and mutates rules with these settings. The model is not touched.</small>
      <div role="status">
        {typeof outcome === 'object' ? <TestResult test={outcome} /> : outcome && <p class="trouble">{outcome}</p>}
      </div>
    </div>
  );
}

interface GeneSelectionProps {
  genes: GeneInfo[];
  settings: Values;
  /** The setting `genome.genes`. */
  chosen: Values;
  onChange(chosen: Values): void;
}

export function GeneSelection({ genes, settings, chosen, onChange }: GeneSelectionProps) {
  const types = [...new Set(genes.map(({ returns }) => returns))];
  const row = ({ name, args, description, weight: present }: GeneInfo) => {
    const weight = Object.hasOwn(chosen, name) ? Number(chosen[name]) : present;
    const choose = (value: boolean | number) => onChange({ ...chosen, [name]: value });
    return (
      <div key={name} class="gene-row">
        <label title={args.length > 0 ? `Takes ${args.join(', ')}` : undefined}>
          <input type="checkbox" checked={weight > 0} onChange={() => choose(weight === 0)} />
          <code>{name}</code>
        </label>
        <input
          type="number"
          min={0}
          step="any"
          aria-label={`Weight of ${name}`}
          value={weight}
          onChange={({ currentTarget }) => choose(currentTarget.valueAsNumber || 0)}
        />
        <small>{description}</small>
      </div>
    );
  };
  return (
    <>
      <Tester settings={settings} />
      {types.map((type) => (
        <fieldset key={type}>
          <legend>{type}</legend>
          {genes.filter(({ returns }) => returns === type).map(row)}
        </fieldset>
      ))}
    </>
  );
}
