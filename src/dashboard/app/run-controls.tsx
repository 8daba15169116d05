import { useEffect } from 'preact/hooks';
import { decimal, formatDate } from '../../report/figures/format.js';
import type { Command, RunState } from '../protocol.js';
import { command } from './state/connection.js';
import { status } from './state/feed.js';
import { useDateFormat } from './state/layout-state.js';
import { useStore } from './state/store.js';
import { Choice, Icon } from './ui/controls.js';
import { attempt, tell } from './ui/toast.js';

const describeSpeed = (speed: number | null) =>
  speed === null ? 'Full speed' : `${speed} bar${speed === 1 ? '' : 's'}/s`;
const SPEEDS = [1, 5, 25, 100, 500, null].map((speed) => [speed, describeSpeed(speed)] as const);
const STATES: Record<RunState, string> = {
  running: 'Running',
  paused: 'Paused',
  finished: 'Finished',
  watching: 'Watching',
};

const NO_MORE_BARS = 'There are no more bars. To go on, view the saved model with a newer quote file.';

const send = (given: Command) => attempt(command(given));
const runOrPause = () => send({ type: status.value.state === 'running' ? 'pause' : 'run' });
const step = () => send({ type: 'step' });

function runTo(untilBar: number): Promise<unknown> {
  const { lastBar, finalBar = Infinity } = status.value;
  if (untilBar <= lastBar) {
    const remedy = 'Drag a chart to look back, or start a new model from Settings.';
    throw new Error(`The model is at bar ${decimal(lastBar, 0)} already, and only runs forward. ${remedy}`);
  }
  if (untilBar > finalBar) tell(`The quotes end at bar ${decimal(finalBar, 0)}, so it runs to there.`);
  return command({ type: 'run', untilBar });
}

function onKeyDown(event: KeyboardEvent): void {
  const act = { F3: runOrPause, F4: step }[event.key];
  if (!act || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  act();
}

export function RunControls() {
  const state = useStore(status, ({ state }) => state);
  const speed = useStore(status, ({ speed }) => speed);
  useEffect(() => {
    addEventListener('keydown', onKeyDown);
    return () => removeEventListener('keydown', onKeyDown);
  }, []);
  if (state === 'watching') return null;
  const [isRunning, isOver] = [state === 'running', state === 'finished'];
  return (
    <div class="cluster">
      <button
        type="button"
        class="primary run"
        title={isOver ? NO_MORE_BARS : 'F3'}
        disabled={isOver}
        onClick={runOrPause}
      >
        <Icon name={isRunning ? 'pause' : 'play'} />
        {isRunning ? 'Pause' : 'Run'}
      </button>
      <button type="button" title={isOver ? NO_MORE_BARS : 'F4'} disabled={isOver} onClick={step}>
        <Icon name="step" />
        Step
      </button>
      <input
        type="number"
        class="until"
        min={1}
        placeholder="To bar…"
        aria-label="Run to bar"
        title="Type a bar's number and press Enter to run up to it"
        disabled={isOver}
        onKeyDown={({ key, currentTarget: field }) => {
          if (key !== 'Enter' || field.value === '' || !field.reportValidity()) return;
          attempt(() => runTo(field.valueAsNumber));
          field.value = '';
        }}
      />
      <Choice
        label="Speed"
        value={speed}
        options={SPEEDS}
        describe={describeSpeed}
        onChange={(chosen) => send({ type: 'speed', speed: chosen })}
      />
    </div>
  );
}

export function Progress() {
  const dateFormat = useDateFormat();
  const { state, lastBar, finalBar, time } = useStore(status);
  return (
    <div class="progress">
      <span>
        <b>{STATES[state]}</b> at bar {decimal(lastBar, 0)}
        {finalBar !== undefined && state !== 'finished' && ` of ${decimal(finalBar, 0)}`}
        {time !== null && (
          <>
            <span class="gap"> · </span>
            <span class="muted date">{formatDate(time, dateFormat)}</span>
          </>
        )}
      </span>
      {finalBar !== undefined && <progress aria-label="Bars taken" value={lastBar} max={finalBar} />}
    </div>
  );
}
