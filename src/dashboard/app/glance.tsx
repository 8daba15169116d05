import { useState } from 'preact/hooks';
import { glanceCards } from '../../report/figures/glance.js';
import { status, useVerdict } from './state/feed.js';
import { useDates } from './state/layout-state.js';
import { useStore } from './state/store.js';

/** Its few words open to the whole message, by touch and keyboard too. */
function Caution({ headline, message }: { headline: string; message: string }) {
  const dated = useDates();
  return (
    <details class="caution">
      <summary title={dated(message)}>⚠ {dated(headline)}</summary>
      {dated(message)}
    </details>
  );
}

/** With no cards, their cautions are still shown. */
export function Glance({ hasCards }: { hasCards: boolean }) {
  const dated = useDates();
  const { verdict, lag } = useVerdict();
  const cards = glanceCards(useStore(status), verdict);
  if (!hasCards) {
    const cautions = cards.flatMap((card) => card.cautions ?? []);
    return (
      <aside class="cautions" aria-label="Cautions">
        {cautions.map((caution) => (
          <Caution key={caution.headline} {...caution} />
        ))}
      </aside>
    );
  }
  return (
    <section class="glance" aria-label="At a glance">
      {cards.map(({ question, answer, detail, tone, cautions = [] }, place) => (
        <div key={question} class={`card ${tone}`}>
          <h2>
            {question} {place > 0 && lag && <i class="lag">{lag}</i>}
          </h2>
          <strong>{answer}</strong>
          <p>{dated(detail)}</p>
          {cautions.map((caution) => (
            <Caution key={caution.headline} {...caution} />
          ))}
        </div>
      ))}
    </section>
  );
}

/** What was amiss in the quotes. They can be folded away, until there is a new one. */
export function Warnings() {
  const length = useStore(status, ({ warnings }) => warnings.length);
  const [folded, setFolded] = useState(0);
  const dated = useDates();
  if (length === 0) return null;
  const isOpen = folded !== length;
  return (
    <aside class="trouble warnings" aria-label="Warnings">
      <ul>
        {(isOpen ? status.value.warnings : [`${length} warning${length > 1 ? 's' : ''}`]).map((warning) => (
          <li key={warning}>⚠ {dated(warning)}</li>
        ))}
      </ul>
      <button type="button" class="link" onClick={() => setFolded(isOpen ? length : 0)}>
        {isOpen ? 'Fold' : 'Show'}
      </button>
    </aside>
  );
}
