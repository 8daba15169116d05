import { withoutNegativeZero } from '../core/numbers.js';
import { clamp } from '../core/portable-math.js';
import type { BarRecord } from '../forecast/bar-record.js';
import type { GeneSet } from '../genome/gene-set.js';
import type { GeneInputs } from '../genome/inputs/gene-inputs.js';
import { type Rule, readRule, withInputsByName } from '../genome/rule.js';

/** A rule gives a position and no price. A full position is taken to forecast a move of so many standard deviations. */
export const FULL_MOVE = 0.1;

/** One rule of the user's own, which forecasts in the agents' place. Its own position is the one that it last asked for. */
export class FixedRule {
  private rule: Rule;
  /** How many names of inputs it has been shown. */
  private namedInputs = 0;

  constructor(
    text: string,
    private readonly geneSet: GeneSet,
  ) {
    this.rule = readRule(text, geneSet);
  }

  forecast(inputs: GeneInputs, { columns, customNames }: BarRecord, volatility: number): void {
    if (customNames.length !== this.namedInputs) this.rule = withInputsByName(this.rule, customNames) ?? this.rule;
    this.namedInputs = customNames.length;
    const { agent } = inputs;
    inputs.agent = { slot: 0, position: () => columns.rulePosition.at(inputs.bar - 1) || 0, recentReturn: () => 0 };
    const position = withoutNegativeZero(clamp(this.evaluate(this.rule, inputs), -1, 1));
    inputs.agent = agent;
    const expectedReturn = position * Math.min(FULL_MOVE, FULL_MOVE * volatility);
    columns.rulePosition.set(position);
    columns.forecast.set(inputs.real.close.at(1) * (1 + expectedReturn));
    columns.expectedReturn.set(expectedReturn);
    columns.drift.set(0);
  }

  private evaluate({ gene, args, value }: Rule, inputs: GeneInputs): number {
    const [a = value ?? 0, b = 0, c = 0, d = 0] = args.map((argument) => this.evaluate(argument, inputs));
    return this.geneSet.genes[this.geneSet.numberOf(gene) as number].evaluate(inputs, a, b, c, d);
  }
}
