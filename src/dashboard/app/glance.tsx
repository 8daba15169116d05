import { glanceCards } from '../../report/figures/glance.js';
import { status, useAnswer } from './state/feed.js';
import { useStore } from './state/store.js';

export function Glance() {
  const { answer: verdict } = useAnswer({ type: 'verdict' });
  return (
    <section class="glance" aria-label="At a glance">
      {glanceCards(useStore(status), verdict).map(({ question, answer, detail, tone, cautions = [] }) => (
        <div key={question} class={`card ${tone}`}>
          <h2>{question}</h2>
          <strong>{answer}</strong>
          <p title={detail}>{detail}</p>
          {cautions.map(({ headline, message }) => (
            <p key={headline} class="caution" title={message}>
              ⚠ {headline}
            </p>
          ))}
        </div>
      ))}
    </section>
  );
}
