/** The `byteOffset` of an array from `Kernel.allocate`. */
type Address = number;

/** The exports of assembly/index.ts. Each is documented where it is defined. */
export interface KernelFunctions {
  firstFreeAddress(): Address;

  bindAgents(
    cash: Address,
    shares: Address,
    birthBar: Address,
    presentRow: Address,
    spanRow: Address,
    close: number,
    bar: number,
    fitnessSpan: number,
  ): void;
  markAgents(previousRow: Address, weight: number, most: number, from: number, to: number): number;

  bindRandom(block: Address): void;

  setUpGenomes(genes: number, capacity: number): Address;
  describeGene(gene: number, form: number, scope: number, type: number, arity: number, argumentTypes: number): void;
  setConstant(gene: number, value: number): void;
  internNode(gene: number, a: number, b: number, c: number, d: number): number;
  retainNode(node: number): number;
  releaseNode(node: number): void;
  releaseGenomes(genomes: Address, slots: Address, count: number): void;

  bindSelection(table: Address, genes: number, candidates: number, sizes: number, lagLists: number, lags: number): void;
  bindLimits(size: number, depth: number, leastInitial: number, mostInitial: number, preferredNodes: number): void;
  bindCreator(room: Address, literalGene: number): void;
  takeGenome(genome: number): void;
  clearTaken(): void;
  createGenome(taken: number): number;
  attemptGenome(): number;
  crossGenomes(first: number, second: number, taken: number): number;
  crossedChild(sibling: number): number;
  mutateGenome(genome: number, taken: number): number;
  breed(
    genomes: Address,
    generations: Address,
    offspring: Address,
    parents: Address,
    parentCount: number,
    randomShare: number,
    mutationProbability: number,
    taken: number,
    bornGenomes: Address,
    bornGenerations: Address,
    bornSizes: Address,
    bornTerms: Address,
    tally: Address,
  ): void;

  createProgram(agents: number, termCapacity: number, sheet: Address): Address;
  createWorkspace(): Address;
  useWorkspace(workspace: Address): void;
  forgetTerms(): void;
  assignRule(program: Address, slot: number, genome: number): void;
  assignRules(program: Address, slots: Address, terms: Address, count: number): void;
  beginPass(program: Address): void;
  runSchedule(program: Address): void;
  adviseAgents(program: Address, positions: Address, limits: Address, from: number, to: number): void;

  placeOrders(
    desiredPositions: Address,
    advisedLimits: Address,
    owners: Address,
    quantities: Address,
    limits: Address,
    counts: Address,
    leastChange: number,
    wholeShares: number,
    lowestLimit: number,
    highestLimit: number,
    ticksPerUnit: number,
    tickSize: number,
    from: number,
    to: number,
  ): void;
  moveOrders(owners: Address, quantities: Address, limits: Address, target: number, start: number, end: number): void;
  settleTrades(
    owners: Address,
    fills: Address,
    executed: Address,
    count: number,
    transactions: Address,
    price: number,
    fixedFee: number,
    variableFee: number,
  ): void;

  matchOrders(
    scratch: Address,
    capacity: number,
    quantities: Address,
    limits: Address,
    count: number,
    result: Address,
  ): void;
  fillOrders(quantities: Address, count: number, fills: Address, executed: Address, seed: number): number;
  ordersOf(
    group: Address,
    groupSize: number,
    isMember: Address,
    owners: Address,
    quantities: Address,
    limits: Address,
    count: number,
    groupQuantities: Address,
    groupLimits: Address,
  ): number;

  centreCalls(
    desired: Address,
    calls: Address,
    means: Address,
    peaks: Address,
    counts: Address,
    memory: number,
    size: number,
  ): void;
  countBallot(
    calls: Address,
    products: Address,
    squares: Address,
    weights: Address,
    caution: number,
    sums: Address,
    size: number,
  ): void;
  judgeBallot(
    calls: Address,
    products: Address,
    squares: Address,
    weights: Address,
    priors: Address,
    caution: number,
    keep: number,
    outcome: number,
    vote: number,
    retention: number,
    revival: number,
    size: number,
  ): void;
  signMoves(desired: Address, lastPositions: Address, peaks: Address, signatures: Address, size: number): void;
  keepHighest(highest: Address, one: Address, other: Address, size: number): void;
  scoreSkill(
    slots: Address,
    count: number,
    scores: Address,
    weights: Address,
    squares: Address,
    idleness: number,
    factor: number,
  ): void;

  createGroup(program: Address, desired: Address): Address;
  beginGroup(
    group: Address,
    sheets: Address,
    outputs: Address,
    firstPositions: Address,
    count: number,
    threads: number,
  ): void;
  adviseSecurities(group: Address, task: number, thread: number): void;
  rankValues(values: Address, count: number, ranks: Address, scratch: Address): void;

  notePositions(desired: Address, positions: Address, agents: number): void;
  addPositions(positions: Address, sums: Address, agents: number): void;
  followPositions(positions: Address, usual: Address, counts: Address, memory: number, agents: number): void;
  makeCalls(positions: Address, usual: Address, calls: Address, agents: number): void;
  showCalls(calls: Address, shown: Address, agents: number): void;
  weighCalls(calls: Address, weights: Address, agents: number): number;
  tallyCalls(calls: Address, residual: number, products: Address, powers: Address, agents: number): void;

  appendRows(rows: Address, count: number, columns: Address, stride: number, agents: number): void;
  clearColumn(column: Address, rows: number): void;
  inheritColumn(joined: Address, positions: Address, calls: Address, startsBar: Address, rows: number): number;
  sumRows(sum: Address, task: number): void;
  weighResiduals(column: Address, residuals: Address, weighted: Address, from: number, to: number): number;
  subtractColumn(column: Address, weight: number, residuals: Address, rounded: Address, to: number): void;
  joinColumns(one: Address, oneShape: number, other: Address, otherShape: number, joined: Address, to: number): void;

  listAdults(slots: Address, minAge: number, size: number): number;
  scoreRecentReturn(slots: Address, count: number, scores: Address): void;
  scoreGrowth(slots: Address, count: number, scores: Address, initialWealth: Address, scratch: Address): void;
  holdTournaments(
    slots: Address,
    scores: Address,
    count: number,
    entrants: number,
    winners: Address,
    wanted: number,
  ): void;
  pickHighest(
    slots: Address,
    scores: Address,
    count: number,
    wanted: number,
    pickedSlots: Address,
    pickedScores: Address,
    scratch: Address,
  ): void;
}
