/** The formulas of the slow genes. Like readings.ts, the kernel compiles this file too. */
import { type Whole, whole } from '../../core/kernel/portable.js';
import { clamp } from '../../core/portable-math.js';
import type { GeneInputs } from '../inputs/gene-inputs.js';
import { TAPE_LENGTH, type Tape } from '../inputs/tape.js';
import { DAYS_PER_MONTH, DAYS_PER_YEAR, Form, Slow } from '../layout.js';

/** A slow measure of this many standard deviations gives a full position. */
const FULL_DEVIATIONS = 2;

/** The forms from `SlowTrend` to `InputRank`. */
export function slowReading(form: Form, inputs: GeneInputs, a: Whole, b: Whole): number {
  const measures = inputs.slowMeasures;
  switch (form) {
    case Form.SlowTrend:
      return positionOf(moveOf(inputs.days, a, b), Math.sqrt(a));
    case Form.SlowLead:
      return positionOf(inputs.peers.leadOver(a), Math.sqrt(a));
    case Form.LongTrend:
      return positionOf(moveOf(inputs.months, a, b), Math.sqrt(a * DAYS_PER_MONTH));
    case Form.SlowUnrest:
      return positionOf(measures[Slow.Risk] - measures[Slow.UsualRisk], measures[Slow.UsualRisk] / 4);
    case Form.InputRank:
      return inputs.customCount > 0 ? inputs.peers.inputRank(whole((a - 1) % inputs.customCount)) : 0;
    default:
      return inputs.customCount > 0 ? inputReading(form, inputs, a, whole((b - 1) % inputs.customCount)) : 0;
  }
}

/** A path's move over so many steps, the newest of which is at `lag`. */
function moveOf(path: Tape, steps: Whole, lag: Whole): number {
  return path.at(lag) - path.at(whole(Math.min(lag + steps, TAPE_LENGTH)));
}

function inputReading(form: Form, inputs: GeneInputs, bars: Whole, index: Whole): number {
  const input = inputs.customInput(index);
  const mean = inputs.slowMeasures[Slow.Inputs + 2 * index];
  const deviation = inputs.slowMeasures[Slow.Inputs + 2 * index + 1];
  switch (form) {
    case Form.InputYield:
      return positionOf(input.mean(bars), (inputs.slowMeasures[Slow.Risk] * Math.sqrt(DAYS_PER_YEAR)) / 2);
    case Form.InputSize:
      return positionOf(input.mean(bars), Math.sqrt(mean * mean + deviation * deviation));
    case Form.InputExcess:
      return positionOf(input.mean(bars) - mean, deviation);
    default:
      return positionOf(input.at(1) - input.at(1 + bars), deviation);
  }
}

function positionOf(value: number, deviation: number): number {
  const position = value / (FULL_DEVIATIONS * deviation);
  return deviation > 0 && !Number.isNaN(position) ? clamp(position, -1, 1) : 0;
}
