import { expect, it } from 'vitest';
import { GENE_TYPES } from '../../src/genome/gene.js';
import { defineGene, Model } from '../../src/index.js';
import { dailyBars } from '../support/bars.js';
import { smallModel, times } from '../support/engine.js';

const DIGITS = times(10, (digit) => `Digit${digit}`).join(' ');

/** Saved models and users' settings hold these names, so none may change.  */
const SIGNATURES = {
  Position: 'slowunrest CurPos InvPos RndPos',
  'Position Lag': 'slowlead inputrank move trend place opengap unrest width activity lead groupmove rank riskrank',
  'Position Lag Lag': 'longtrend slowtrend inputexcess inputsize inputtrend inputyield hours monthturn level shift',
  'Position Bool': 'side_pos',
  'Position Position': 'sharp_pos',
  'Position Position Position': '*_pos',
  'Bool Position Position': '>_pos',
  Change: 'Return',
  Leverage: 'LevUnit FullLev',
  Market: 'Rmarket Vmarket',
  Direction: 'Long Short Cash',
  Lag: 'Bar Bars',
  Limit: 'RndLim MktOrder',
  Bool: 'IsMon IsTue IsWed IsThu IsFri',
  Digit: DIGITS,
  Quote: 'EMA10 EMA20 EMA50 EMA100 EMA200',
  'Quote Lag Market': 'open high low close bid ask average min max ema',
  'Volume Lag Market': 'volume avgvol minvol maxvol',
  'Custom Lag Digit Digit': 'custom avgcustom mincustom maxcustom',
  'Bool Quote Quote': '>_quote',
  'Bool Volume Volume': '>_volume',
  'Bool Custom Custom': '>_custom',
  'Bool Change Change': '>_change',
  'Change Lag Lag': 'roc',
  'Change Change': 'abs',
  'Position Change': 'scale',
  'Change Market': 'spread',
  'Change Lag': 'barrange',
  'Change Quote Quote': 'change_qt',
  'Change Volume Volume': 'change_vo',
  'Change Custom Custom': 'change_cu',
  'Lag Lag Lag': '+_lag',
  'Leverage Leverage Leverage': '+_lev',
  'Change Change Lag Direction': '*',
  'Bool Lag Market': 'dir isupbar rsi>=80 rsi<=20 sk>sd sk<sd mfi>=80 mfi<=20',
  'Bool Lag Lag Market': 'upbars',
  'Lag Lag Market': 'bsmin bsmax',
  'Change Lag Market': 'volat',
  'Position Direction Leverage': 'pos addpos',
  'Limit Quote Quote Lag Direction': 'lim',
  'Limit Market Lag': 'mrlim tflim',
  'Advice Position Limit': 'advice',
  'Bool Bool Bool': 'and or',
  'Bool Bool': 'not',
  'Direction Bool Direction Direction': 'if_dir',
  'Leverage Bool Leverage Leverage': 'if_lev',
  'Position Bool Position Position': 'if_pos',
  ...Object.fromEntries(
    ['Quote', 'Lag', 'Change', 'Bool', 'Advice', 'Market', 'Limit', 'Volume', 'Custom'].map((type) => [
      `${type} Bool ${type} ${type}`,
      `if_${type.toLowerCase()}`,
    ]),
  ),
};

it('has every gene under its lasting name, with its result and argument types', () => {
  const expected = Object.entries(SIGNATURES).flatMap(([types, names]) =>
    names.split(' ').map((name) => `${name} ${types}`),
  );
  const genes = smallModel().genes();
  expect(genes.map(({ name, returns, args }) => [name, returns, ...args].join(' ')).sort()).toEqual(expected.sort());
  expect(new Set(genes.map(({ returns }) => returns))).toEqual(new Set(GENE_TYPES));
  expect(GENE_TYPES).toHaveLength(13);
});

it('leaves some genes off in the classic preset, and those for custom inputs until a bar carries one', () => {
  const model = smallModel();
  const off = () => model.genes().flatMap(({ name, weight }) => (weight === 0 ? [name] : []));
  const always = `FullLev InvPos RndPos RndLim MktOrder spread addpos Bars roc abs scale
    volume avgvol minvol maxvol >_volume change_vo if_volume
    move trend place opengap unrest width activity lead groupmove rank riskrank hours monthturn level shift
    side_pos sharp_pos *_pos >_pos longtrend slowtrend slowlead slowunrest
    inputexcess inputrank inputsize inputtrend inputyield`;
  const custom = `custom avgcustom mincustom maxcustom >_custom change_cu if_custom ${DIGITS}`;
  expect(off().sort()).toEqual(`${always} ${custom}`.split(/\s+/).sort());
  model.step({ ...dailyBars(1)[0], custom: [1] });
  expect(off().sort()).toEqual(always.split(/\s+/).sort());
});

it("gives way to a user's gene that had the name of a position gene before that was built in", () => {
  const genes = [defineGene({ name: 'trend', returns: 'Bool', evaluate: ({ real }) => real.close(1) > real.close(9) })];
  const model = smallModel({}, { genes });
  for (const bar of dailyBars(40)) model.step(bar);
  for (const one of [model, Model.restore(model.snapshot(), { genes })])
    expect(one.genes().filter(({ name }) => name === 'trend')).toMatchObject([{ returns: 'Bool', weight: 1 }]);
});
