// From the resistive solution z = M·w + β·u, with w = σz − dz/dt, to decoupled modes dq/dt = λq + b·u.
//
// An eigenvalue μ of M is a mode with λ = σ − 1/μ. M is bounded however stiff the network is, so slow modes keep
// their accuracy beside fast ones, and constraints (an open phase, a loop without inductance) are simply μ = 0.
import { FIRST_MODE, INPUTS, LOAD_CURRENT, ONE, SLOPE } from "./basis.js";
import { decompose } from "./decompose.js";
import type { Mesh } from "./mesh.js";
import { type Row, addTo, multiply, zeros } from "./rows.js";

/** Modes with |μ|σ below this, ten million times faster than the machine, count as instantaneous. */
const INSTANTANEOUS = 1e-7;
/** A sum this much smaller than its terms is rounding error, and is made an exact zero. */
const ROUNDING = 2e-13;

function absolute(rows: readonly Row[]): Row[] {
  const magnitudes: Row[] = [];
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i].slice();
    for (let j = 0; j < row.length; j++) row[j] = Math.abs(row[j]);
    magnitudes.push(row);
  }
  return magnitudes;
}

/** The part of z that follows the inputs at once: β, less what the modes have `carried` of it. */
function instantPart(beta: readonly Row[], carried: readonly Row[]): Row[] {
  const instant: Row[] = [];
  for (let j = 0; j < beta.length; j++) instant.push(zeros(INPUTS));
  for (let u = 0; u < INPUTS; u++) {
    let squares = 0;
    for (let j = 0; j < beta.length; j++) squares += beta[j][u] * beta[j][u];
    for (let j = 0; j < beta.length; j++) {
      const rest = beta[j][u] - carried[j][u];
      instant[j][u] = Math.abs(rest) > 1e-10 * Math.sqrt(squares) ? rest : 0;
    }
  }
  return instant;
}

/** A row over the basis with these parts, and no slopes. */
function basisRow(ofInputs: Row, ofModes: Row): Row {
  const row = addTo(zeros(FIRST_MODE + ofModes.length), ofInputs, 1);
  for (let k = 0; k < ofModes.length; k++) row[FIRST_MODE + k] = ofModes[k];
  return row;
}

export class Modes {
  readonly count: number;
  /** λ in 1/s. A pair is one complex number q[k] + j·q[k + 1], and both places hold its λ. */
  readonly real: Float64Array;
  readonly imaginary: Float64Array;
  /** b, a row for each mode over the inputs. */
  readonly forcing: Row[];
  /** q from z. */
  readonly fromStored: Row[];
  /** z over the basis. */
  readonly stored: Row[] = [];
  /** w over the basis, and the magnitudes that its entries were summed from. */
  private readonly w: Row[] = [];
  private readonly wMagnitude: Row[];

  constructor(mesh: Mesh) {
    const { rate, storage } = mesh.network;
    const beta: Row[] = [];
    const m: Row[] = [];
    for (let j = 0; j < storage.length; j++) {
      const z = mesh.stored(j);
      beta.push(z.slice(0, INPUTS));
      m.push(z.slice(INPUTS));
    }
    const { right, left, reciprocal } = decompose(m, INSTANTANEOUS / rate);
    const count = (this.count = left.length);
    this.real = new Float64Array(count);
    this.imaginary = new Float64Array(count);
    for (let k = 0; k < count; k++) {
      const row = reciprocal[k];
      this.real[k] = Math.min(0, rate - row[k]);
      this.imaginary[k] = (k + 1 < count ? row[k + 1] : 0) - (k > 0 ? row[k - 1] : 0);
    }
    this.fromStored = left;
    const modalBeta = multiply(left, beta, INPUTS);
    this.forcing = multiply(reciprocal, modalBeta, INPUTS);
    const instant = instantPart(beta, multiply(right, modalBeta, INPUTS));

    // For the modes w = (q − βu)/μ, and for the rest w = σz − dz/dt. There dz/dt counts only where a source forces
    // the element, a current an inductor or a voltage a capacitor; elsewhere it is a lag too short to matter.
    const wOfModes = multiply(right, reciprocal, count);
    const wOfInputs = multiply(wOfModes, modalBeta, INPUTS);
    const summed = multiply(absolute(wOfModes), absolute(modalBeta), INPUTS);
    for (let j = 0; j < storage.length; j++) {
      this.stored.push(basisRow(instant[j], right[j]));
      const w = basisRow(zeros(INPUTS), wOfModes[j]);
      for (let u = 0; u < INPUTS; u++) {
        w[u] = rate * instant[j][u] - wOfInputs[j][u];
        if (u < ONE) w[SLOPE + u] = storage[j].inductive === (u === LOAD_CURRENT) ? -instant[j][u] : 0;
      }
      this.w.push(w);
    }
    this.wMagnitude = absolute(this.w);
    for (let j = 0; j < storage.length; j++) for (let u = 0; u < INPUTS; u++) this.wMagnitude[j][u] = summed[j][u];
  }

  /** A row of the mesh as a row over the basis. */
  overBasis(row: Row): Row {
    const { w, wMagnitude } = this;
    const sum = zeros(FIRST_MODE + this.count);
    const magnitude = sum.slice();
    for (let u = 0; u < INPUTS; u++) magnitude[u] = Math.abs((sum[u] = row[u]));
    for (let j = 0; j < w.length; j++) {
      addTo(sum, w[j], row[INPUTS + j]);
      addTo(magnitude, wMagnitude[j], Math.abs(row[INPUTS + j]));
    }
    for (let b = 0; b < sum.length; b++) if (!(Math.abs(sum[b]) > ROUNDING * magnitude[b])) sum[b] = 0;
    return sum;
  }
}
