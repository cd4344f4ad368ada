// What the kernel shares with the TypeScript around it. The build writes a class with the same fields for each of these.
// It reaches one lane of a v128 field, so the second lane is the record at an address 8 bytes on.

/** The state at the start of a step. */
@unmanaged
export class Instant {
  /** s since `Drive.start`. Counting from there keeps short steps exact late in a long run. */
  elapsed!: f64;
  /** Mechanical rad/s. */
  speed!: f64;
  electricalAngle!: f64;
  torque!: f64;
  busVoltage!: f64;
  /** s since the conduction state began. */
  dwell!: f64;
  /** s since then, or since the drive last changed if that was later. */
  calm!: f64;

  /** Magnitudes that tolerances refer to. */
  currentScale!: f64;
  /** Of the bridge alone, which a short at the terminals may leave with next to nothing. */
  dcCurrentScale!: f64;
  voltageScale!: f64;
  speedScale!: f64;
  /** The greatest current, dc plus a share of the phases', in the middle of any step since the owner cleared it. */
  recentCurrent!: f64;
  /** How closely the EMF is needed: a stiff source turns a small error in voltage into a large one in current. */
  emfTolerance!: f64;
  /** Bounds on the EMF's first and second derivatives by the electrical angle, over its peak. */
  emfSlope!: f64;
  emfBend!: f64;
  /** The longest step in electrical rad. */
  longestAngle!: f64;
  speedTolerance!: f64;

  /** Counted until the owner clears them. */
  steps!: f64;
  commutationFailures!: i32;
  /** The phases in which both valves have conducted at once. */
  shortedLegs!: i32;
  /** The valves that conduct, valve 1 lowest. */
  conducting!: i32;
}

/** What the rest of the plant does to network and shaft during one slow step: each value + its slope · (t − start). */
@unmanaged
export class Drive {
  start!: f64;
  /** Mechanical rad/s: imposed, or else as predicted. */
  speed!: f64;
  speedSlope!: f64;
  shaftTorque!: f64;
  shaftTorqueSlope!: f64;
  firingAngle!: f64;
  firingAngleSlope!: f64;
  openCircuitVoltage!: f64;
  openCircuitVoltageSlope!: f64;
  converterVoltage!: f64;
  converterVoltageSlope!: f64;
  /** What the loads' conductance has beyond the one in the network. */
  extraConductance!: f64;
  extraConductanceSlope!: f64;
  loadCurrent!: f64;
  loadCurrentSlope!: f64;
  loadPower!: f64;
  loadPowerSlope!: f64;
  emfScale!: f64;
  /** 1/(kg m²); 0 where the speed is imposed. */
  inverseInertia!: f64;
  collapseVoltage!: f64;
  polePairs!: f64;
  /** Whether there is any extra conductance or load power. */
  loadFollowsVoltage!: bool;
}

/** The solution over the step under way, as the basis functions against the time τ from its start. */
@unmanaged
export class Motion {
  /** s. The stepper proposes it, expanding may shorten it, and the stepper may then cut it further. */
  length!: f64;
  /** The speed that `evaluate` found. */
  pointSpeed!: f64;
  /** How far the start may lie from the state, where transients too small and quick to matter were left out. */
  currentSlack!: f64;
  voltageSlack!: f64;
  /** The host is shown each step that reaches this time. */
  nextSample!: f64;
  /** Whether the host integrates, in place of the series. */
  isHosted!: bool;
}

/** An EMF harmonic that drives current. */
@unmanaged
export class Harmonic {
  /** Peak flux linkage in Wb, and that times the sign of its β component: + for a negative sequence. */
  linkage!: v128;
  /** That sign, and its opposite. */
  turn!: v128;
  /** Its vector at the start of the step, and that turned by a right angle. */
  start!: v128;
  turned!: v128;
  order!: f64;
  phase!: f64;
}

/** Two real modes, or the two parts of a complex one: dq/dt = real · q + imaginary · (q swapped) + forcing. */
@unmanaged
export class ModePair {
  real!: v128;
  imaginary!: v128;
  /** The same for 1/λ. */
  inverseReal!: v128;
  inverseImaginary!: v128;
  /** |λ| */
  rate!: v128;
  /** The forcing by a unit of each input. */
  byAlpha!: v128;
  byBeta!: v128;
  byLoad!: v128;
  byBattery!: v128;
  byConverter!: v128;
  byOne!: v128;
  /** The most that a unit of the mode moves any current, and any voltage. */
  ampsPerUnit!: v128;
  voltsPerUnit!: v128;
}

/** A probe or guard as gain · channel + offset. */
@unmanaged
export class Tap {
  gain!: f64;
  offset!: f64;
  /** Where the channel's lane of a Quartic lies, and its row. */
  at!: usize;
  row!: usize;
  /** Where the channel's bound lies that gives the tap's lower one. */
  bound!: usize;
  /** The channel's pair, as a bit. */
  pairBit!: i32;
  /** The probe's place, or the guard's valves. */
  target!: i32;
  isCurrent!: bool;
}

/**
 * The linear network of one conduction state. Its basis is, by pairs: the EMF, the modes, the EMF's slope if in use,
 * and then the short series, which are the dc inputs and their slopes if in use. A row holds a weight for each basis
 * function, and then a constant.
 */
@unmanaged
export class Topology {
  /** The vector of the currents whose product with the EMF's is the power: by phase a's channel, by b's, and the rest. */
  powerByA!: v128;
  powerByB!: v128;
  powerOffset!: v128;

  /** The last visit gives first guesses for the next: how long it took, and how much longer than the one before. */
  duration!: f64;
  growth!: f64;
  /** Linear and quadratic terms in time of the torque and the load current, from the moment of entry; their span. */
  torqueSlope!: f64;
  torqueBend!: f64;
  loadSlope!: f64;
  loadBend!: f64;
  trendSpan!: f64;
  /** The electrical rad/s around which the network works. */
  rate!: f64;
  /** s in this state that the tally has yet to spread. */
  talliedTime!: f64;
  /** The guard that ended the last visit, or 0. */
  exit!: usize;

  conducting!: i32;
  /** Counts of pairs. */
  modePairs!: usize;
  inputPairs!: usize;
  longPairs!: usize;
  basisPairs!: usize;
  storedPairs!: usize;
  sampledPairs!: usize;
  /** Of the channels: first those with statistics, then the rest that every step needs. */
  talliedPairs!: usize;
  surveyedPairs!: usize;

  /** Addresses of ModePairs; of rows over the basis; of rows over the energy coordinates; of the tally's records. */
  modes!: usize;
  channels!: usize;
  stored!: usize;
  sampled!: usize;
  fromStored!: usize;
  records!: usize;

  /** Runs of Taps. Guards that cannot fail while the reverse bias is positive come last. */
  probes!: usize;
  probesEnd!: usize;
  guards!: usize;
  screenedGuards!: usize;
  guardsEnd!: usize;

  /** The tally's list of the states that it has met. */
  nextMet!: usize;
  isMet!: bool;
}
