/**
 * A set of components with a property model, as expressions. Equilibrium is y_i phi_i(vapor) = x_i phi_i(liquid).
 * With an activity model the vapor is ideal, phi_i(liquid) = gamma_i Psat_i / P, and mixing releases no heat.
 */
import { dot, log } from '../../ad/functions.js';
import { ZERO, type Expr, type Operand } from '../../ad/graph.js';
import { add, sub } from '../../ad/sum.js';
import { liquidParametersAt, logActivityCoefficients } from './activity.js';
import type { Component } from './components.js';
import { heatOfVaporization, idealGasEnthalpy } from './enthalpy.js';
import type { Liquid, PairMatrix, PhaseKind } from './mixture.js';
import { srkPhase, type SrkPhase } from './srk.js';
import {
  correlationFor,
  logVaporPressure,
  logWilsonPressure,
  poleOf,
  type VaporPressureCorrelation,
} from './vapor-pressure.js';

export interface ActivityFluid {
  readonly kind: 'activity';
  readonly components: readonly Component[];
  readonly liquid: Liquid;
  readonly vaporPressure: VaporPressureCorrelation;
}

export interface SrkFluid {
  readonly kind: 'srk';
  readonly components: readonly Component[];
  readonly k: PairMatrix;
}

export type Fluid = ActivityFluid | SrkFluid;

export interface PhaseProperties {
  readonly logFugacityCoefficients: readonly Expr[];
  /** J/mol. It is built on demand, since a flash needs no data for it. */
  enthalpy(): Expr;
  /** With an equation of state. */
  readonly volumetric?: Pick<SrkPhase, 'Z' | 'packing' | 'attraction'>;
}

/** At T in K and P in Pa. */
export function phaseProperties(
  fluid: Fluid,
  kind: PhaseKind,
  [T, P]: readonly [Operand, Operand],
  x: readonly Operand[],
): PhaseProperties {
  const { components } = fluid;
  const mixed = (pure: (component: Component, T: Operand) => Expr): Expr =>
    dot(
      x,
      components.map((component) => pure(component, T)),
    );
  if (fluid.kind === 'srk') {
    const { logFugacityCoefficients, departure, ...volumetric } = srkPhase(components, fluid.k, kind, [T, P], x);
    return { logFugacityCoefficients, volumetric, enthalpy: () => add(mixed(idealGasEnthalpy), departure) };
  }
  if (kind === 'vapor') return { logFugacityCoefficients: x.map(() => ZERO), enthalpy: () => mixed(idealGasEnthalpy) };
  const logActivities = logActivityCoefficients(liquidParametersAt(fluid.liquid, T), x);
  return {
    logFugacityCoefficients: logVolatilities(fluid, [T, P]).map((logK, i) => add(logK, logActivities[i])),
    enthalpy: () => mixed((component) => sub(idealGasEnthalpy(component, T), heatOfVaporization(component, T))),
  };
}

/** ln(Psat / P): the K-values of Raoult's law, and an estimate of any other model's. */
export function logVolatilities(fluid: Fluid, [T, P]: readonly [Operand, Operand]): Expr[] {
  return fluid.components.map((component) =>
    sub(
      fluid.kind === 'srk' ? logWilsonPressure(component, T) : logVaporPressure(component, fluid.vaporPressure, T),
      log(P),
    ),
  );
}

const TEMPERATURE = { lowest: 2, abovePole: 20, highest: 1500 };

/** The temperatures in K within which models are built. */
export function temperatureLimits(fluid: Fluid): { lower: number; upper: number } {
  const poles = fluid.kind === 'srk' ? [] : fluid.components.map((each) => poleOf(each, fluid.vaporPressure));
  const lower = Math.max(TEMPERATURE.lowest, ...poles.map((pole) => pole + TEMPERATURE.abovePole));
  return { lower, upper: TEMPERATURE.highest };
}

export interface TemperaturesUsed {
  readonly forEquilibrium: readonly number[];
  readonly forEnthalpy: readonly number[];
}

/** A sentence for each correlation that is used outside the range in which it was fitted. */
export function rangeWarnings(fluid: Fluid, { forEquilibrium, forEnthalpy }: TemperaturesUsed): string[] {
  return fluid.components.flatMap((component) => {
    const outside = (what: string, used: readonly number[], { Tmin = 0, Tmax = Infinity } = {}): string[] => {
      const low = used.reduce((a, b) => Math.min(a, b), Infinity);
      const high = used.reduce((a, b) => Math.max(a, b), -Infinity);
      const beyond = [
        ...(low < Tmin ? [`down to ${low.toFixed(2)} K, below ${Tmin.toFixed(2)} K`] : []),
        ...(high > Tmax ? [`up to ${high.toFixed(2)} K, above ${Tmax.toFixed(2)} K`] : []),
      ];
      return beyond.map((where) => `${what} of ${component.name} is used outside its range: ${where}`);
    };
    const heatCapacity = outside('the heat capacity', forEnthalpy, component.cpIdealGas);
    if (fluid.kind === 'srk') return heatCapacity;
    const correlation = correlationFor(component, fluid.vaporPressure);
    return [
      ...outside(`the vapor pressure (${correlation})`, forEquilibrium, component[correlation]),
      ...heatCapacity,
      ...outside('the heat of vaporization', forEnthalpy, { Tmax: component.Tc }),
    ];
  });
}
