/** A fluid's property expressions as numbers, for estimates and for the stability test. */
import { compileFunctions } from '../../../ad/compile/compile.js';
import { symbol, type Expr, type Sym } from '../../../ad/graph.js';
import type { StageState } from '../../../formulations/process/equilibrium-stage.js';
import { logVolatilities, phaseProperties, type Fluid } from '../../../formulations/thermo/fluid.js';
import type { PhaseKind } from '../../../formulations/thermo/mixture.js';
import { CRITICAL } from '../../../formulations/thermo/srk.js';

/** K and Pa. */
export interface Condition {
  readonly T: number;
  readonly P: number;
}

export interface Volumetric {
  readonly Z: number;
  readonly packing: number;
  /** Denser than the critical density of its composition taken as a pure fluid. */
  readonly isDense: boolean;
  /** Above the critical temperature of its composition taken as a pure fluid. */
  readonly isHot: boolean;
}

type Formula = (condition: Condition, x?: readonly number[]) => number[];

const compiled = new WeakMap<Fluid, Properties>();

export function propertiesOf(fluid: Fluid): Properties {
  const properties = compiled.get(fluid) ?? new Properties(fluid);
  compiled.set(fluid, properties);
  return properties;
}

export class Properties {
  /** ln(Psat / P) */
  readonly logVolatilities: Formula;
  readonly logFugacityCoefficients: Readonly<Record<PhaseKind, Formula>>;
  private readonly enthalpies: Readonly<Record<PhaseKind, Formula>>;
  private readonly volumes: Readonly<Record<PhaseKind, Formula>>;

  constructor(readonly fluid: Fluid) {
    const [T, P] = [symbol('T'), symbol('P')];
    const x = fluid.components.map((_, i) => symbol(`x${i}`));
    const phases = {
      liquid: phaseProperties(fluid, 'liquid', [T, P], x),
      vapor: phaseProperties(fluid, 'vapor', [T, P], x),
    };
    const ofEachPhase = (rows: (phase: typeof phases.liquid) => readonly Expr[]): Record<PhaseKind, Formula> => ({
      liquid: formula([T, P, ...x], () => rows(phases.liquid)),
      vapor: formula([T, P, ...x], () => rows(phases.vapor)),
    });
    this.logVolatilities = formula([T, P], () => logVolatilities(fluid, [T, P]));
    this.logFugacityCoefficients = ofEachPhase((phase) => phase.logFugacityCoefficients);
    this.enthalpies = ofEachPhase((phase) => [phase.enthalpy()]);
    this.volumes = ofEachPhase(({ volumetric: v }) => (v ? [v.Z, v.packing, v.attraction] : []));
  }

  logK(condition: Condition, x: readonly number[], y: readonly number[]): number[] {
    const vapor = this.logFugacityCoefficients.vapor(condition, y);
    return this.logFugacityCoefficients.liquid(condition, x).map((liquid, i) => liquid - vapor[i]);
  }

  /** J/mol */
  enthalpy(kind: PhaseKind, condition: Condition, x: readonly number[]): number {
    return this.enthalpies[kind](condition, x)[0];
  }

  /** Undefined without an equation of state. */
  volumetric(kind: PhaseKind, condition: Condition, x: readonly number[]): Volumetric | undefined {
    if (this.fluid.kind !== 'srk') return undefined;
    const [Z, packing, attraction] = this.volumes[kind](condition, x);
    return { Z, packing, isDense: packing > CRITICAL.packing, isHot: attraction < CRITICAL.attraction };
  }

  /** G/RT of a mole, counted from the pure ideal gases at this temperature and pressure. */
  energy(kind: PhaseKind, condition: Condition, x: readonly number[]): number {
    const logPhi = this.logFugacityCoefficients[kind](condition, x);
    return x.reduce((total, xi, i) => (xi > 0 ? total + xi * (Math.log(xi) + logPhi[i]) : total), 0);
  }

  energyOfSplit(state: StageState): number {
    return state.L * this.energy('liquid', state, state.x) + state.V * this.energy('vapor', state, state.y);
  }
}

/** Compiled when it is first called. */
function formula(variables: readonly Sym[], rows: () => readonly Expr[]): Formula {
  const input = new Float64Array(variables.length);
  let functions: ReturnType<typeof compileFunctions> | undefined;
  let output = new Float64Array(0);
  return ({ T, P }, x = []) => {
    if (!functions) output = new Float64Array((functions = compileFunctions(rows(), variables)).rowCount);
    input[0] = T;
    input[1] = P;
    for (let i = 0; i < x.length; i++) input[2 + i] = x[i];
    functions.values(input, output);
    const values = new Array<number>(output.length);
    for (let i = 0; i < output.length; i++) values[i] = output[i];
    return values;
  };
}
