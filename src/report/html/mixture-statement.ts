/** The minimization of G/RT for a mixture, typeset, with its data. */
import type { Mixture, PairMatrix } from '../../../formulations/thermo/mixture.js';
import { mixtureParameters } from '../../../formulations/thermo/mixture-parameters.js';
import type { Block } from '../blocks.js';
import type { Content } from './markup.js';
import { statementsMarkup } from './model-statement.js';
import { blockMarkup } from './tables.js';

const tex = String.raw;

const EXCESS = {
  ideal: [tex`g^E(x) = 0`],
  nrtl: [tex`g^E(x) = \sum_i x_i \frac{\sum_j \tau_{ji} G_{ji} x_j}{\sum_j G_{ji} x_j}`],
  uniquac: [
    tex`g^E(x) = \sum_i x_i \left( \ln \frac{\phi_i}{x_i} + 5 q_i \ln \frac{\theta_i}{\phi_i} - q'_i \ln \sum_j \theta'_j \tau_{ji} \right)`,
    tex`\phi_i = \frac{r_i x_i}{\sum_j r_j x_j}, \quad \theta_i = \frac{q_i x_i}{\sum_j q_j x_j}, \quad \theta'_i = \frac{q'_i x_i}{\sum_j q'_j x_j}`,
  ],
};

function equations({ liquid, vapor, elements, phases }: Mixture): { label?: string; math: string }[] {
  const balance = elements
    ? tex`\sum_k \sum_i a_{ei} n_i^k = \sum_i a_{ei} F_i \quad \text{for each element } e`
    : tex`\sum_k n_i^k = F_i \quad \text{for each component } i`;
  const cap = phases?.liquid === undefined ? '' : tex`, \quad \text{with at most ${phases.liquid} liquid phases}`;
  return [
    {
      label: 'over phases k',
      math: tex`\min_{n \ge 0} \; \frac{G}{RT} = \sum_k N^k g^k(n^k / N^k), \quad N^k = \sum_i n_i^k${cap}`,
    },
    { label: 'balances', math: balance },
    { label: 'liquid', math: tex`g^L(x) = \sum_i x_i \left( f_i^L + \ln x_i \right) + g^E(x)` },
    ...EXCESS[liquid.model].map((math, k) => ({
      label: k > 0 ? undefined : liquid.model === 'ideal' ? 'ideal' : liquid.model.toUpperCase(),
      math,
    })),
    ...(vapor ? [{ label: 'vapor', math: tex`g^V(y) = \sum_i y_i \left( f_i^V + \ln y_i \right)` }] : []),
    { label: 'tangent plane distance', math: tex`D(x) = g(x) - \sum_i x_i \, \mu_i / RT` },
  ];
}

function dataBlocks(mixture: Mixture): Block[] {
  const { components, feed, temperature, pressure, elements = {} } = mixture;
  const { liquid, liquidFormation, vaporFormation } = mixtureParameters(mixture);
  const columns: (readonly [string, readonly number[]])[] = [
    ['feed F (mol)', feed],
    ['f liquid', liquidFormation],
    ...(vaporFormation ? [['f vapor', vaporFormation] as const] : []),
    ...(liquid.model === 'uniquac' ? Object.entries({ r: liquid.r, q: liquid.q, "q'": liquid.qPrime }) : []),
    ...Object.entries(elements).map(([element, atoms]) => [`atoms of ${element}`, atoms] as const),
  ];
  const pairs = (title: string, matrix: PairMatrix): Block => ({
    title,
    header: ['i \\ j', ...components],
    rows: matrix.map((row, i) => [components[i], ...row]),
  });
  return [
    { facts: { 'temperature (K)': temperature, 'pressure (Pa)': pressure } },
    {
      title: 'Components; f is the G/RT of a mole of the pure phase',
      header: ['component', ...columns.map(([name]) => name)],
      rows: components.map((name, i) => [name, ...columns.map(([, values]) => values[i])]),
    },
    liquid.model !== 'ideal' && pairs('Interactions τ', liquid.tau),
    liquid.model === 'nrtl' && pairs('Weights G', liquid.G),
  ];
}

export function mixtureStatement(mixture: Mixture): Content {
  return [statementsMarkup(equations(mixture)), dataBlocks(mixture).map(blockMarkup)];
}
