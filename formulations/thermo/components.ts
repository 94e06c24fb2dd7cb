/** Pure-component constants, in K, Pa, J and mol. components.json has the shipped ones, with sources and licences. */
import { InputError, type Origin } from '../../ad/errors.js';
import data from './components.json' with { type: 'json' };

/** The temperatures between which a correlation was fitted. */
export interface FittedRange {
  readonly Tmin?: number;
  readonly Tmax?: number;
}

/** log10(Psat) = A - B / (T + C) */
export interface AntoineConstants extends FittedRange {
  readonly A: number;
  readonly B: number;
  readonly C: number;
}

/** ln(Psat) = A + B / T + C ln(T) + D T^E */
export interface WideConstants extends AntoineConstants {
  readonly D: number;
  readonly E: number;
}

/** Cp / R = sum_k a[k] T^k */
export interface HeatCapacity extends FittedRange {
  readonly a: readonly number[];
}

/** Only the constants that the chosen property model uses need be present. */
export interface Component {
  readonly name: string;
  readonly cas?: string;
  /** g/mol */
  readonly molarMass?: number;
  readonly Tc?: number;
  readonly Pc?: number;
  readonly omega?: number;
  readonly antoine?: AntoineConstants;
  readonly antoineHigh?: AntoineConstants;
  readonly vaporPressureWide?: WideConstants;
  readonly cpIdealGas?: HeatCapacity;
  /** The normal boiling point, and the heat of vaporization there. */
  readonly Tb?: number;
  readonly HvapTb?: number;
  readonly uniquac?: { readonly r: number; readonly q: number; readonly qPrime?: number };
  /** Where it stands in the user's file. */
  readonly origin?: Origin;
}

/** The parameters of two components. In `a` and `b`, the first number is that of (first, second). */
export interface ComponentPair {
  readonly between: readonly string[];
  /** NRTL: tau = a + b / T. UNIQUAC: tau = exp(a + b / T). */
  readonly a?: readonly number[];
  readonly b?: readonly number[];
  /** NRTL's non-randomness. */
  readonly alpha?: number;
  /** SRK's k_ij. */
  readonly k?: number;
  /** Not fitted to measurements. */
  readonly estimated?: boolean;
}

export const COMPONENTS: readonly Component[] = data.components;
export const UNIQUAC_PAIRS: readonly ComponentPair[] = data.uniquacPairs;

/** The form in which names are compared: without regard to letter case, spacing or the kind of dash. */
function nameKey(name: string): string {
  return name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s_\p{Pd}−]+/gu, ' ')
    .trim();
}

/** Whether `name` is the component's name or CAS number. The `n-` of a straight chain may be left out. */
export function isCalled(component: Component, name: string): boolean {
  const key = nameKey(name);
  return [component.name, component.cas ?? component.name].some((own) => [key, `n ${key}`].includes(nameKey(own)));
}

/** The shipped component of this name or CAS number. */
export function findComponent(name: string): Component | undefined {
  return COMPONENTS.find((component) => isCalled(component, name));
}

/** A constant that a property model cannot do without. */
export function constantOf<Key extends keyof Component>(
  component: Component,
  key: Key,
  purpose: string,
): NonNullable<Component[Key]> {
  const value = component[key];
  if (value !== undefined && value !== null) return value;
  throw new InputError(
    `the component "${component.name}" has no ${key}, which ${purpose} needs`,
    `Add ${key} to its entry in components`,
    component.origin,
  );
}
