import { useMemo, useState } from 'preact/hooks';
import type { Rule } from '../../../genome/rule.js';
import { formatValue, words } from '../../../report/figures/format.js';
import { Plot } from '../charts/plot.js';
import { timeFigure } from '../charts/time-figure.js';
import { status, useAnswer } from '../state/feed.js';
import { type PanelProps, useDateFormat } from '../state/layout-state.js';
import { useStore } from '../state/store.js';
import { usePalette } from '../state/theme.js';
import { Empty, TextTable, Toggle } from '../ui/controls.js';

const BARS = 250;

/** The wealth of the agent in a slot, over the bars of its life that every agent remembers. */
function PastWealth({ slot, age }: { slot: number; age: number }) {
  const [palette, dateFormat] = [usePalette(), useDateFormat()];
  const series = [{ name: 'agent.wealth', params: { slot } }];
  const { answer } = useAnswer({ type: 'chart', series, bars: Math.min(age, BARS) + 1, toBar: null, points: 2 * BARS });
  const figure = useMemo(
    () => answer && timeFigure({ series, log: 'auto' }, answer, { width: 0, palette, dateFormat }),
    [answer, palette, dateFormat],
  );
  return (
    <div class="past-wealth">
      <small class="muted">Wealth {age > BARS ? `over the last ${BARS} bars` : 'since birth'}</small>
      {figure && <Plot figure={figure} label="Chart of the agent's wealth" />}
    </div>
  );
}

/** Deeper levels start folded, since a rule may hold thousands of genes. */
const LEVELS_OPEN = 6;

/** The root is on the left, and each column is a level. */
function RuleNode({ rule: { gene, args, value, input }, level }: { rule: Rule; level: number }) {
  const [isOpen, setOpen] = useState(level === 0 || level % LEVELS_OPEN !== 0);
  if (args.length === 0) return <span class="gene leaf">{value ?? gene}</span>;
  return (
    <>
      <button type="button" class="gene" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
        {input === undefined ? gene : `${gene}:${input}`}
      </button>
      {isOpen && (
        <ul>
          {args.map((argument, index) => (
            <li key={index}>
              <RuleNode rule={argument} level={level + 1} />
            </li>
          ))}
        </ul>
      )}
    </>
  );
}

export function AgentPanel({ panel: { slot }, change }: PanelProps<'agent'>) {
  const { answer: agent, problem } = useAnswer({ type: 'agent', slot });
  const size = useStore(status, ({ populationSize }) => populationSize);
  const hasAuction = useStore(status, ({ hasAuction }) => hasAuction);
  const age = agent?.facts.find(({ name }) => name === 'age')?.value ?? 0;
  const [isText, setIsText] = useState(false);
  const [mistyped, setMistyped] = useState<{ text: string; slot: number }>();
  const typo = mistyped?.slot === slot ? mistyped.text : undefined;
  const rows = agent?.facts.map(({ name, value, unit }) => [words(name), formatValue(value, unit)]) ?? [];
  return (
    <>
      <div class="controls">
        <label class="choice">
          <span>Slot</span>
          <input
            type="number"
            min={0}
            max={size - 1}
            required
            value={typo ?? slot}
            onInput={({ currentTarget: field }) => {
              setMistyped(field.checkValidity() ? undefined : { text: field.value, slot });
              if (field.checkValidity()) change({ slot: field.valueAsNumber });
            }}
          />
        </label>
        <Toggle label="Rule as text" isOn={isText} onChange={setIsText} />
      </div>
      {agent && typo === undefined ? (
        <div class="agent">
          <section class="rule" aria-label="Rule">
            <p class="rule-words">{agent.inWords}</p>
            {isText ? (
              <code>{agent.rule}</code>
            ) : (
              <div class="rule-tree">
                <RuleNode key={agent.rule} rule={agent.tree} level={0} />
              </div>
            )}
          </section>
          <div class="facts">
            {hasAuction && age > 0 && <PastWealth {...{ slot, age }} />}
            <TextTable table={{ caption: '', rows }} />
          </div>
        </div>
      ) : (
        <Empty>
          {typo === undefined ? problem : `${typo && `There is no slot ${typo}. `}Slots run from 0 to ${size - 1}.`}
        </Empty>
      )}
    </>
  );
}
