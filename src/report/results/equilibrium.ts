import type { Mixture } from '../../../formulations/thermo/mixture.js';
import { namePhases, type CertifyResult } from '../../analysis/certify/result.js';
import type { StabilityResult } from '../../analysis/certify/stability.js';
import type { Block } from '../blocks.js';
import { formatNumber, formatSeconds } from '../format.js';

/** Enough to show a gap of 1e-9. */
const ENERGY_DIGITS = 12;

export function equilibriumBlocks({ components }: Mixture, result: CertifyResult): Block[] {
  const { status, reason, method, objective, bound, phases, chemicalPotentials, nodes, seconds } = result;
  const names = namePhases(phases);
  const facts = {
    status,
    reason,
    'G/RT': formatNumber(objective, ENERGY_DIGITS),
    bound: `${formatNumber(bound, ENERGY_DIGITS)} (gap ${formatNumber(objective - bound, 2)})`,
    method: `${method}, ${nodes} ${method === 'tangent-plane' ? 'cells' : 'nodes'}, ${formatSeconds(seconds)}`,
  };
  const moles = components.map((name, i) => [name, ...phases.map((phase) => phase.moles[i])]);
  const fractions = components.map((name, i) => [
    name,
    ...phases.map((phase) => phase.moleFractions[i]),
    chemicalPotentials[i],
  ]);
  return [
    { facts },
    { header: ['moles', ...names], rows: [...moles, ['total', ...phases.map(({ amount }) => amount)]] },
    { header: ['mole fractions', ...names, 'mu/RT'], rows: fractions },
  ];
}

export function stabilityBlocks({ components }: Mixture, result: StabilityResult): Block[] {
  const { status, reason, stable, phase, distance, bound, trial, chemicalPotentials, nodes, seconds } = result;
  const verdict = stable === null ? 'undecided' : stable ? 'stable' : `unstable: the trial ${trial.kind} lowers G`;
  const facts = {
    status,
    reason,
    [phase]: verdict,
    'least distance': `between ${formatNumber(bound, ENERGY_DIGITS)} and ${formatNumber(distance, ENERGY_DIGITS)}`,
    search: `${nodes} cells, ${formatSeconds(seconds)}`,
  };
  const rows = components.map((name, i) => [name, trial.moleFractions[i], chemicalPotentials[i]]);
  return [{ facts }, { header: ['component', stable === false ? `trial ${trial.kind}` : phase, 'mu/RT'], rows }];
}
