import { expect, it } from 'vitest';
import { joinGenomes, SHAPES, Shape, shapeCode } from '../../../src/agents/regression/join.js';
import { FULL, TrackRecord } from '../../../src/agents/regression/track-record.js';
import { Kernel } from '../../../src/core/kernel/kernel.js';
import { RandomStream } from '../../../src/core/random-stream.js';
import { ReferenceEvaluator } from '../../../src/genome/evaluation/reference-evaluator.js';
import { GeneInputs } from '../../../src/genome/inputs/gene-inputs.js';
import { mean, sum, times } from '../../support/engine.js';
import { genomeRig } from '../../support/genomes.js';

const STEP = 0.25;

/** Three agents' random positions, three rows a bar, of which the record keeps the newest 2,000. */
function filled(bars) {
  const random = new RandomStream(1, 'record');
  const record = new TrackRecord(new Kernel(), 3, 2000);
  record.allow(2000);
  const rows = times(3 * bars, () => {
    const positions = record.kernel.allocate(Int8Array, 3);
    positions.set(times(3, () => random.below(2 * FULL + 1) - FULL));
    return { positions, calls: positions, residual: random.normal() };
  });
  for (let at = 0; at < rows.length; at += 3) {
    const ofBar = rows.slice(at, at + 3);
    record.add(ofBar, Float64Array.from(ofBar.map(({ residual }) => residual)));
  }
  return { record, rows: rows.slice(-2000) };
}

it.each([7, 900])('sums the rows that it keeps of %i bars, less what has been subtracted', (bars) => {
  const { record, rows } = filled(bars);
  record.subtract(2, 0.3);
  record.measure(1);
  const call = ({ calls }, slot) => calls[slot] / FULL;
  expect(record.products).toBeCloseTo(sum(rows.map((row) => call(row, 1) * (row.residual - 0.3 * call(row, 2)))), 1);
  expect(record.squares).toBeCloseTo(sum(rows.map((row) => call(row, 1) ** 2)), 9);
});

it('gives a child the past that its rule would have had, in every pair of shapes', () => {
  const { record, rows } = filled(35);
  const { graph, nodeOf } = genomeRig();
  const parents = Int32Array.of(nodeOf('(advice (rank 1) MktOrder)'), nodeOf('(advice (riskrank 1) MktOrder)'));
  const inputs = new GeneInputs(1, STEP);
  const evaluator = new ReferenceEvaluator(graph, inputs);
  const nodes = graph.count;
  for (let shapes = 0; shapes < SHAPES * SHAPES; shapes++) {
    const [oneShape, otherShape] = [shapes % SHAPES, Math.floor(shapes / SHAPES)];
    const child = joinGenomes(graph, parents, { one: 0, oneShape, other: 1, otherShape });
    record.keepJoin(0, shapeCode(oneShape, STEP), 1, shapeCode(otherShape, STEP));
    record.inherit(2, rows.length, false);
    const inherited = record.columnsOf(record.positions)[2];
    const errors = rows.map(({ positions }, row) => {
      inputs.peers = { returnRank: () => positions[0] / FULL, riskRank: () => positions[1] / FULL };
      return Math.abs(FULL * evaluator.value(child) - inherited[row]);
    });
    expect(Math.max(...errors), `${Shape[oneShape]} × ${Shape[otherShape]}`).toBeLessThanOrEqual(0.5);
    record.listJoin(1, 0, shapeCode(oneShape, STEP), 1, shapeCode(otherShape, STEP));
    record.measureJoins(2);
    record.recall(1);
    const values = [...inherited].map((position) => position / FULL);
    expect(record.products).toBeCloseTo(sum(values.map((value, row) => value * rows[row].residual)), 1);
    expect(record.squares).toBeCloseTo(sum(values.map((value) => (value - mean(values)) ** 2)), 9);
    graph.release(child);
  }
  expect(graph.count).toBe(nodes);
});

it("measures a child's calls from the mean of each bar's securities", () => {
  const { record, rows } = filled(5);
  record.keepJoin(0, shapeCode(Shape.Plain, STEP), 0, shapeCode(Shape.None, STEP));
  record.inherit(2, 15, true);
  const ofBar = (row) => rows.slice(row - (row % 3), row - (row % 3) + 3).map(({ positions }) => positions[0]);
  const expected = rows.map(({ positions }, row) => Math.round(positions[0] - mean(ofBar(row))) + 0);
  expect([...record.columnsOf(record.calls)[2]]).toEqual(expected);
});
