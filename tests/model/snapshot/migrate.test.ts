import { expect, it } from 'vitest';
import { Model } from '../../../src/index.js';
import { packSnapshot, unpackSnapshot } from '../../../src/model/snapshot/container.js';
import { migrate } from '../../../src/model/snapshot/migrate.js';
import { refusal, smallModel } from '../../support/engine.js';

const steps = [(document) => [...document, 'to 2'], (document) => [...document, 'to 3']];

it('takes a document through each step after its own version, in order', () => {
  expect([1, 2, 3].map((version) => migrate({ version, document: [] }, steps))).toEqual([
    ['to 2', 'to 3'],
    ['to 3'],
    [],
  ]);
});

it('calls a document damaged when a step cannot read it', () => {
  expect(refusal(() => migrate({ version: 2, document: null }, steps))).toMatch(/^SNAPSHOT_DAMAGED: .* format 2/);
});

it("does not fill a saved model's missing setting from today's preset", () => {
  const { document } = unpackSnapshot(smallModel({ preset: 'consensus' }).snapshot());
  delete document.settings.evolution.randomShare;
  expect(refusal(() => Model.restore(packSnapshot(document)))).toMatch(
    /^SNAPSHOT_DAMAGED: .*lacks the setting "evolution.randomShare"/,
  );
});
