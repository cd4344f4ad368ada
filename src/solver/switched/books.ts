import type { Run } from "../engine.js";
import type { Account } from "../ledger.js";
import { signalsOf } from "../signals.js";
import type { Statistic } from "../statistics.js";
import type { Bridge } from "./bridge.js";
import {
  BATTERY_CURRENT,
  BUS_VOLTAGE,
  DC_CURRENT,
  LINK_VOLTAGE,
  PHASE_CURRENT,
  VALVE_CURRENT,
  lossTerms,
} from "./probes.js";
import type { Stepper } from "./stepper.js";
import { TALLY_DC_POWER, TALLY_POWER, TALLY_SPEED, TALLY_TORQUE, type Integrals } from "./tally.js";

const PRODUCTS = { "generator.torque": TALLY_TORQUE, "dc.power": TALLY_DC_POWER, "shaft.speed": TALLY_SPEED };

/** Carries what the stepper tallied on one network over to the ports, the statistics and the ledger. */
export class Books {
  private readonly entries: { place: number; statistic: Statistic }[];
  private readonly losses: { place: number; account: Account; linear: number; quadratic: number }[];

  constructor(
    private readonly run: Run,
    readonly bridge: Bridge,
  ) {
    const placeOf = (name: string): number =>
      PRODUCTS[name as keyof typeof PRODUCTS] ?? bridge.tallied.findIndex((probe) => probe.name === name);
    this.entries = signalsOf(run.plant)
      .filter(({ name, standard }) => (standard || run.reportSignals.includes(name)) && placeOf(name) >= 0)
      .map(({ name, unit }) => ({ place: placeOf(name), statistic: run.statistics.of(name, unit) }));
    this.losses = lossTerms(bridge.network).map(({ item, probe, linear, quadratic }) => ({
      place: placeOf(probe),
      account: run.ledger.account("losses", item),
      linear,
      quadratic,
    }));
  }

  /** Books the integrals of a slow step that took `length` seconds. */
  post({ integral, squareIntegral }: Integrals, length: number): void {
    for (let i = 0; i < this.entries.length; i++) {
      const { place, statistic } = this.entries[i];
      statistic.integral += integral[place];
      statistic.squareIntegral += squareIntegral[place];
    }
    for (let i = 0; i < this.losses.length; i++) {
      const { place, account, linear, quadratic } = this.losses[i];
      account.energy += linear * integral[place] + quadratic * squareIntegral[place];
    }
    const { ports } = this.run.plant;
    const { onResistance, circuit, esr } = this.bridge.network;
    // The current between battery and capacitor is the difference of two voltages over a small resistance.
    const between = circuit.battery && circuit.capacitance > 0 ? circuit.battery.resistance + esr : 0;
    if (between > 0) this.run.ledger.rounding += (1e-13 * squareIntegral[BUS_VOLTAGE]) / between;
    const perSecond = 1 / length;
    ports.generatorTorque = integral[TALLY_TORQUE] * perSecond;
    ports.generatorPower = integral[TALLY_POWER] * perSecond;
    ports.phaseCurrentSquared =
      ((squareIntegral[PHASE_CURRENT] + squareIntegral[PHASE_CURRENT + 1] + squareIntegral[PHASE_CURRENT + 2]) / 3) *
      perSecond;
    for (let valve = 0; valve < 6; valve++) {
      const drop = circuit.shortedValves & (1 << valve) ? 0 : circuit.forwardVoltage;
      ports.valveLoss[valve] =
        (drop * integral[VALVE_CURRENT + valve] + onResistance * squareIntegral[VALVE_CURRENT + valve]) * perSecond;
    }
    ports.dcCurrent = integral[DC_CURRENT] * perSecond;
    ports.busVoltage = integral[BUS_VOLTAGE] * perSecond;
    ports.busVoltageSquared = squareIntegral[BUS_VOLTAGE] * perSecond;
    ports.batteryCurrent = integral[BATTERY_CURRENT] * perSecond;
  }

  /** Books the extremes so far, and the values at the end of the last step. */
  postExtremes(stepper: Stepper): void {
    const { tally, now } = stepper;
    const { min, max } = tally.extremes();
    const finalOf = (place: number): number => {
      if (place === TALLY_SPEED) return now.speed;
      if (place === TALLY_TORQUE) return now.torque;
      return place === TALLY_DC_POWER ? finalOf(DC_CURRENT) * finalOf(LINK_VOLTAGE) : stepper.finalOf(place);
    };
    for (const { place, statistic } of this.entries) {
      if (min[place] > max[place]) continue;
      statistic.include(min[place]);
      statistic.include(max[place]);
      statistic.final = finalOf(place);
    }
    tally.clearExtremes();
  }
}
