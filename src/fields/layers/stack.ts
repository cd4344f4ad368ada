// The field of one spatial wave in a stack of flat layers, by an admittance recursion that cannot overflow.
// The equations are in docs/machines/axial-layers.md.
import { Complex } from "../../numerics/complex.js";
import { MU_0 } from "../../schema/constants.js";

export interface Layer {
  /** m */
  thickness: number;
  /** 1 unless given. */
  relativePermeability?: number;
  /** S/m; 0 unless given. */
  conductivity?: number;
}

export interface Stack {
  /** From the bottom up. */
  layers: Layer[];
  /** What lies beyond the outermost layers. */
  ends: "ideal-iron" | "air";
}

const ZERO = new Complex(0);
const ONE = new Complex(1);

/** A layer as one wave sees it. Admittances are μ₀ H / A, in 1/m. */
interface Medium {
  thickness: number;
  gamma: Complex;
  admittance: Complex;
  /** exp(−γ · thickness) */
  decay: Complex;
  tanh: Complex;
  sech: Complex;
}

function medium(layer: Layer, wavenumber: number, angularFrequency: number): Medium {
  const { thickness, relativePermeability = 1, conductivity = 0 } = layer;
  const diffusion = angularFrequency * MU_0 * relativePermeability * conductivity;
  const gamma = diffusion === 0 ? new Complex(wavenumber) : new Complex(wavenumber ** 2, diffusion).sqrt();
  const decay = gamma.scale(-thickness).exp();
  const squared = decay.times(decay);
  const sum = ONE.plus(squared);
  const admittance = gamma.scale(1 / relativePermeability);
  return { thickness, gamma, admittance, decay, tanh: ONE.minus(squared).over(sum), sech: decay.scale(2).over(sum) };
}

/** The admittance looking into a layer, given that beyond it. */
function through({ admittance, tanh }: Medium, beyond: Complex): Complex {
  return admittance.times(beyond.plus(admittance.times(tanh))).over(admittance.plus(beyond.times(tanh)));
}

/** A on a passive layer's far face over A on its near one. */
function attenuation({ admittance, tanh, sech }: Medium, beyond: Complex): Complex {
  return sech.over(ONE.plus(beyond.times(tanh).over(admittance)));
}

/** A on one face of the source layer, given the admittances out of that face and out of the other. */
function sourceFace({ admittance: y, tanh, sech }: Medium, near: Complex, far: Complex): Complex {
  const drive = y.times(tanh).plus(far.times(ONE.minus(sech)));
  const load = y.times(y).plus(near.times(far)).times(tanh);
  return y.times(drive).over(load.plus(y.times(near.plus(far))));
}

/**
 * The vector potential A of one wave whose source fills layer `source`, over what it would be in an endless source.
 * For a magnet that is also B_z over the remanence; for a winding, B_z over μ₀ · enclosed ampere-turns / thickness.
 */
export class LayerField {
  private readonly media: Medium[];
  /** Face i is the bottom of layer i. */
  private readonly faces: Complex[];
  /** At each face, looking away from the source. */
  readonly admittances: Complex[];

  /** `angularFrequency` is the wave's as the conducting layers see it. */
  constructor(
    { layers, ends }: Stack,
    private readonly source: number,
    wavenumber: number,
    angularFrequency = 0,
  ) {
    const top = layers.length;
    const media = (this.media = layers.map((layer) => medium(layer, wavenumber, angularFrequency)));
    const outside = ends === "air" ? new Complex(wavenumber) : ZERO;
    const outwards = (this.admittances = new Array<Complex>(top + 1).fill(outside));
    for (let i = 0; i < source; i++) outwards[i + 1] = through(media[i], outwards[i]);
    for (let i = top - 1; i > source; i--) outwards[i] = through(media[i], outwards[i + 1]);

    const faces = (this.faces = new Array<Complex>(top + 1).fill(ZERO));
    faces[source] = sourceFace(media[source], outwards[source], outwards[source + 1]);
    faces[source + 1] = sourceFace(media[source], outwards[source + 1], outwards[source]);
    for (let i = source - 1; i >= 0; i--) faces[i] = faces[i + 1].times(attenuation(media[i], outwards[i]));
    for (let i = source + 1; i < top; i++) faces[i + 1] = faces[i].times(attenuation(media[i], outwards[i + 1]));
  }

  /** A at the bottom of a layer. */
  face(layer: number): Complex {
    return this.faces[layer];
  }

  /** A averaged through a layer's thickness. */
  mean(layer: number): Complex {
    const { gamma, decay, thickness } = this.media[layer];
    const particular = this.particular(layer);
    const excess = this.faces[layer].plus(this.faces[layer + 1]).minus(particular.scale(2));
    const halfTanh = ONE.minus(decay).over(ONE.plus(decay));
    return particular.plus(excess.times(halfTanh).over(gamma.scale(thickness)));
  }

  /** A and dA/dz at a `height` through a layer, from 0 at its bottom to 1 at its top. */
  at(layer: number, height: number): { potential: Complex; slope: Complex } {
    const { gamma, decay, thickness } = this.media[layer];
    const particular = this.particular(layer);
    const bottom = this.faces[layer].minus(particular);
    const top = this.faces[layer + 1].minus(particular);
    const determinant = ONE.minus(decay.times(decay));
    const wave = (near: Complex, far: Complex, share: number): Complex =>
      near
        .minus(far.times(decay))
        .over(determinant)
        .times(gamma.scale(-thickness * share).exp());
    const fromBottom = wave(bottom, top, height);
    const fromTop = wave(top, bottom, 1 - height);
    return { potential: particular.plus(fromBottom).plus(fromTop), slope: gamma.times(fromTop.minus(fromBottom)) };
  }

  private particular(layer: number): Complex {
    return layer === this.source ? ONE : ZERO;
  }
}

/** A response of the stack, against wavenumber in 1/m. */
export type Kernel = (wavenumber: number) => number;

const LOG_STEP = 0.125;

/** A smooth kernel by cubic interpolation in log wavenumber, to about 1e-5, so that thousands of waves cost few solves. */
export function tabulated(kernel: Kernel): Kernel {
  const table = new Map<number, number>();
  const entry = (index: number): number => {
    let value = table.get(index);
    if (value === undefined) table.set(index, (value = kernel(Math.exp(index * LOG_STEP))));
    return value;
  };
  return (wavenumber) => {
    const position = Math.log(wavenumber) / LOG_STEP;
    const i = Math.floor(position);
    const t = position - i;
    const outer = ((t * (t - 1)) / 6) * ((t + 1) * entry(i + 2) - (t - 2) * entry(i - 1));
    return outer + (((t + 1) * (t - 2)) / 2) * ((t - 1) * entry(i) - t * entry(i + 1));
  };
}
