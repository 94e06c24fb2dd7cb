import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { parse } from 'yaml';
import { evaluate } from '../../ad/evaluate.js';
import { idealEnergy, liquidEnergy } from '../../formulations/thermo/activity.js';
import type { Mixture, PhaseMoles } from '../../formulations/thermo/mixture.js';
import { mixtureParameters } from '../../formulations/thermo/mixture-parameters.js';
import { certify } from '../../src/analysis/certify/certify.js';
import type { CertifyOptions } from '../../src/analysis/certify/result.js';
import { verifyCertificate } from '../../src/verify/verify.js';
import { examplePath, expectedOf } from '../support/cases.js';

export const CASES = [
  'butanol-dibutyl-ether-water-vapor',
  'butyl-acetate-water',
  'esterification',
  'five-component-nrtl',
  'five-component-uniquac',
  'glycol-lauryl-alcohol-nitromethane',
  'propanol-butanol-benzene-water-stable',
  'propanol-butanol-benzene-water',
  'propanol-butanol-water-plait',
  'propanol-butanol-water',
  'toluene-water-aniline',
  'toluene-water',
];

export const example = (name: string): Mixture => parse(readFileSync(examplePath(name), 'utf8'));
export const expected = expectedOf;

export function binaryNrtl(tau12: number, tau21: number, alpha: number, x = 0.5): Mixture {
  return {
    components: ['a', 'b'],
    feed: [x, 1 - x],
    liquid: {
      model: 'nrtl',
      tau: [
        [0, tau12],
        [tau21, 0],
      ],
      alpha,
    },
  };
}

/** Some of the components of the esterification example, with no reaction. */
export function esterSubsystem(indices: number[], temperature: number): Mixture {
  const { components, liquid, vapor, pressure } = example('esterification') as Required<Mixture> & {
    liquid: { r: number[]; q: number[]; b: number[][] };
  };
  const pick = <T>(list: readonly T[]) => indices.map((i) => list[i]);
  return {
    components: pick(components),
    feed: indices.map(() => 1),
    temperature,
    pressure,
    liquid: { model: 'uniquac', r: pick(liquid.r), q: pick(liquid.q), b: pick(liquid.b).map(pick) },
    vapor: { antoine: pick(vapor.antoine!) },
  };
}

/** G/RT from the expressions, which share no code with the solver's surfaces or the checker's enclosures. */
export function energyOf(mixture: Mixture, phases: readonly PhaseMoles[]): number {
  const { liquid, liquidFormation, vaporFormation } = mixtureParameters(mixture);
  const energies = phases.map(({ kind, moles }) =>
    evaluate(kind === 'liquid' ? liquidEnergy(liquid, liquidFormation, moles) : idealEnergy(vaporFormation!, moles)),
  );
  return energies.reduce((total, energy) => total + energy);
}

/** Certifies, and checks the certificate after a trip through JSON. */
export async function certified(mixture: Mixture, options?: CertifyOptions) {
  const result = await certify(mixture, options);
  expect(result.status, result.reason).toBe('certified');
  const { objective, bound } = result;
  expect(verifyCertificate(JSON.stringify(result.certificate))).toMatchObject({ valid: true, objective, bound });
  return result;
}

export function expectRelative(actual: readonly number[], wanted: readonly number[], tolerance: number) {
  expect(actual).toHaveLength(wanted.length);
  wanted.forEach((value, i) => expect(Math.abs(actual[i] - value)).toBeLessThanOrEqual(tolerance * Math.abs(value)));
}

/** NRTL, UNIQUAC or ideal; some with a vapor, reactions, traces, absent components or a scaled feed. */
export function randomMixture(random: () => number, size: number): Mixture {
  const between = (low: number, high: number) => low + (high - low) * random();
  const list = <T>(entry: (i: number) => T) => Array.from({ length: size }, (_, i) => entry(i));
  const pairs = (diagonal: number, entry: () => number) => list((i) => list((j) => (i === j ? diagonal : entry())));
  const formation = list(() => between(-3, 3));
  const r = list(() => between(0.9, 7));
  const liquids: Mixture['liquid'][] = [
    { model: 'nrtl', tau: pairs(0, () => between(-1, 6)), alpha: between(0.1, 0.5) },
    {
      model: 'nrtl',
      energy: pairs(0, () => between(-500, 2500)),
      energyUnit: 'cal/mol',
      alpha: pairs(0, () => between(0, 0.5)),
    },
    { model: 'uniquac', r, q: r.map((ri) => ri * between(0.7, 1.2)), tau: pairs(1, () => Math.exp(between(-4, 1))) },
    {
      model: 'uniquac',
      r,
      q: r,
      qPrime: r.map((ri) => ri * between(0.5, 1)),
      a: pairs(0, random),
      b: pairs(0, () => between(-900, 0)),
    },
    { model: 'ideal' },
  ];
  const scale = random() < 0.2 ? 10 ** between(-6, 6) : 1;
  const amount = (i: number) =>
    i > 0 && random() < 0.2 ? (random() < 0.5 ? 0 : 10 ** between(-20, -3)) : between(0.05, 1);
  return {
    components: list((i) => `c${i}`),
    feed: list((i) => scale * amount(i)),
    temperature: between(280, 380),
    pressure: between(5e4, 2e5),
    liquid: { ...liquids[Math.floor(between(0, 4.3))], formation },
    vapor: random() < 0.35 ? { formation: formation.map((f) => f + between(-1.5, 2)) } : undefined,
    elements:
      random() < 0.3
        ? { A: list(() => Math.ceil(between(0, 3))), B: list(() => Math.floor(between(0, 3))) }
        : undefined,
  };
}

/** Positive fractions; often with some very small. */
export function randomFractions(random: () => number, size: number): number[] {
  const power = random() < 0.5 ? 1 : 6;
  const weights = Array.from({ length: size }, () => (1e-9 - Math.log(1 - random())) ** power);
  const total = weights.reduce((a, b) => a + b);
  return weights.map((weight) => weight / total);
}
