/** The results of `certify` as text. */
import type { Mixture } from '../../formulations/thermo/mixture.js';
import type { CertifyResult } from '../analysis/certify/result.js';
import type { StabilityResult } from '../analysis/certify/stability.js';
import { formatFacts, formatNumber, formatSeconds, formatTable } from '../report/format.js';
import { paintStatus } from './output.js';

/** Enough to show a gap of 1e-9. */
const ENERGY_DIGITS = 12;

export function equilibriumSections({ components }: Mixture, result: CertifyResult): string[] {
  const { status, reason, method, objective, bound, phases, chemicalPotentials, nodes, seconds } = result;
  const liquids = phases.filter(({ kind }) => kind === 'liquid').length;
  const names = phases.map(({ kind }, k) => (kind === 'liquid' && liquids > 1 ? `liquid ${k + 1}` : kind));
  const facts = formatFacts({
    status: paintStatus(status),
    reason,
    'G/RT': formatNumber(objective, ENERGY_DIGITS),
    bound: `${formatNumber(bound, ENERGY_DIGITS)} (gap ${formatNumber(objective - bound, 2)})`,
    method: `${method}, ${nodes} ${method === 'tangent-plane' ? 'cells' : 'nodes'}, ${formatSeconds(seconds)}`,
  });
  const moles = components.map((name, i) => [name, ...phases.map((phase) => phase.moles[i])]);
  const fractions = components.map((name, i) => [
    name,
    ...phases.map((phase) => phase.moleFractions[i]),
    chemicalPotentials[i],
  ]);
  return [
    facts,
    formatTable(['moles', ...names], [...moles, ['total', ...phases.map(({ amount }) => amount)]]),
    formatTable(['mole fractions', ...names, 'mu/RT'], fractions),
  ];
}

export function stabilitySections({ components }: Mixture, result: StabilityResult): string[] {
  const { status, reason, stable, phase, distance, bound, trial, chemicalPotentials, nodes, seconds } = result;
  const verdict = stable === null ? 'undecided' : stable ? 'stable' : `unstable: the trial ${trial.kind} lowers G`;
  const facts = formatFacts({
    status: paintStatus(status),
    reason,
    [phase]: verdict,
    'least distance': `between ${formatNumber(bound, ENERGY_DIGITS)} and ${formatNumber(distance, ENERGY_DIGITS)}`,
    search: `${nodes} cells, ${formatSeconds(seconds)}`,
  });
  const rows = components.map((name, i) => [name, trial.moleFractions[i], chemicalPotentials[i]]);
  return [facts, formatTable(['component', stable === false ? `trial ${trial.kind}` : phase, 'mu/RT'], rows)];
}
