import { useAnswer } from '../state/feed.js';
import { openAgent } from '../state/layout-state.js';
import { Empty } from '../ui/controls.js';

export function RulesPanel() {
  const { answer, problem } = useAnswer({ type: 'rules' });
  if (!answer?.rules.length) return <Empty>{problem ?? (answer && 'No rule stands out yet.')}</Empty>;
  return (
    <div class="scroller">
      <p class="muted basis">{answer.basis}</p>
      <ol class="entries" aria-label="Top rules">
        {answer.rules.map(({ slot, direction, push, holders, past, text }, rank) => (
          <li key={rank}>
            <p class="rule-heading">
              <b class={direction === 'up' ? 'long' : 'short'}>{push}</b>
              <button type="button" class="link" onClick={() => openAgent(slot)}>
                {holders}
              </button>
            </p>
            <code>{text}</code>
            <p class="muted">{past}</p>
          </li>
        ))}
      </ol>
    </div>
  );
}
