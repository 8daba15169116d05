import { Tape } from '../../src/genome/inputs/tape';
import {
  DAYS_TAPE,
  FIRST_CUSTOM_TAPE,
  LEADS_TAPE,
  MONTHS_TAPE,
  MOST_TAPES,
  SHEET_SLOW,
  Sheet,
  TAPES_PER_MARKET,
} from '../../src/genome/layout';
import { positionOf, recentReturnOf } from '../agents';
import { doublesFrom } from '../arrays';
import { allocate } from '../host';
import { PeerGroup } from '../rules/peer-group';
import { MarketTapes, TapeView } from './market-tapes';
import { Doubles } from './portable';

class AgentInputs {
  slot: i32;

  position(): f64 {
    return positionOf(this.slot);
  }

  recentReturn(): f64 {
    return recentReturnOf(this.slot);
  }
}

class PeerInputs {
  /** None outside a portfolio. */
  group: PeerGroup;
  place: i32;

  meanTrend(bars: i32): f64 {
    return changetype<usize>(this.group) ? this.group.meanTrend(bars) : 0;
  }

  returnRank(bars: i32): f64 {
    return changetype<usize>(this.group) ? this.group.returnRanks(bars)[this.place] : 0;
  }

  riskRank(bars: i32): f64 {
    return changetype<usize>(this.group) ? this.group.riskRanks(bars)[this.place] : 0;
  }

  inputRank(index: i32): f64 {
    return changetype<usize>(this.group) ? this.group.inputRanks(index)[this.place] : 0;
  }

  leadOver(days: i32): f64 {
    return changetype<usize>(this.group) ? this.group.leadOver(this.place, days) : 0;
  }
}

function createMarket(views: usize, first: i32): MarketTapes {
  const market = allocate(1, offsetof<MarketTapes>());
  for (let index = 0; index < TAPES_PER_MARKET; index++)
    changetype<StaticArray<Tape>>(market)[index] = TapeView.at(views, first + index);
  return changetype<MarketTapes>(market);
}

/** Stands in for src/genome/inputs/gene-inputs.ts, which documents it. Each thread has one, and fills it from a sheet. */
export class GeneInputs {
  real: MarketTapes;
  virtual: MarketTapes;
  leads: Tape;
  days: Tape;
  months: Tape;
  slowMeasures: Doubles;
  customCount: i32;
  agent: AgentInputs;
  peers: PeerInputs;
  longAverages: Doubles;
  bar: f64;
  wallTime: f64;
  weekday: i32;
  dayOfMonth: f64;
  daysInMonth: f64;
  chanceKey: i32;
  /** The pass that it was filled for. */
  pass: f64;
  /** The last is never pointed at a tape. */
  private views: usize;

  static create(): GeneInputs {
    const inputs = changetype<GeneInputs>(allocate(1, offsetof<GeneInputs>()));
    inputs.views = TapeView.createMany(MOST_TAPES + 1);
    inputs.real = createMarket(inputs.views, 0);
    inputs.virtual = createMarket(inputs.views, TAPES_PER_MARKET);
    inputs.leads = TapeView.at(inputs.views, LEADS_TAPE);
    inputs.days = TapeView.at(inputs.views, DAYS_TAPE);
    inputs.months = TapeView.at(inputs.views, MONTHS_TAPE);
    inputs.agent = changetype<AgentInputs>(allocate(1, offsetof<AgentInputs>()));
    inputs.peers = changetype<PeerInputs>(allocate(1, offsetof<PeerInputs>()));
    return inputs;
  }

  read(sheet: Doubles, pass: f64): void {
    const tapes = i32(sheet[Sheet.TapeCount]);
    for (let index = 0; index < tapes; index++) TapeView.at(this.views, index).pointAt(u32(sheet[Sheet.Tapes + index]));
    this.customCount = tapes - FIRST_CUSTOM_TAPE;
    this.real.recent = sheet[Sheet.RealVolatility];
    this.virtual.recent = sheet[Sheet.VirtualVolatility];
    this.longAverages = doublesFrom(sheet, Sheet.LongAverages);
    this.slowMeasures = doublesFrom(sheet, SHEET_SLOW);
    this.bar = sheet[Sheet.Bar];
    this.wallTime = sheet[Sheet.WallTime];
    this.weekday = i32(sheet[Sheet.Weekday]);
    this.dayOfMonth = sheet[Sheet.DayOfMonth];
    this.daysInMonth = sheet[Sheet.DaysInMonth];
    this.chanceKey = i32(sheet[Sheet.ChanceKey]);
    this.pass = pass;
  }

  market(number: i32): MarketTapes {
    return changetype<StaticArray<MarketTapes>>(this)[number];
  }

  customInput(number: i32): Tape {
    const count = this.customCount;
    return TapeView.at(this.views, count > 0 ? FIRST_CUSTOM_TAPE + (number % count) : MOST_TAPES);
  }
}
