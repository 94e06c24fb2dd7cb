import { expect, test } from 'vitest';
import { InputError } from '../../ad/errors.js';
import { gibbsModel } from '../../formulations/gibbs/gibbs-model.js';
import type { Mixture } from '../../formulations/thermo/mixture.js';
import { certify } from '../../src/analysis/certify/certify.js';
import { compareMixture } from '../../src/analysis/certify/compare-mixture.js';
import { stability } from '../../src/analysis/certify/stability.js';
import { phaseDiagram } from '../../src/analysis/diagram/diagram.js';
import { binaryNrtl } from './mixtures.js';

const base = binaryNrtl(1, 2, 0.3);
const pairs = [
  [0, 1],
  [2, 0],
];
const nrtl = (keys: object) => ({ liquid: { model: 'nrtl', alpha: 0.3, ...keys } });
const uniquac = (keys: object) => ({ liquid: { model: 'uniquac', r: [1, 2], q: [1, 2], a: pairs, ...keys } });

test.each([
  [{ feed: [1, -0.5] }, 'feed[1] is negative'],
  [{ feed: [1] }, 'feed has 1 entry, not 2'],
  [{ feed: [0, 0] }, 'feed is all zero'],
  [{ feed: [1, NaN] }, 'feed[1] is NaN'],
  [{ feed: [1, 1e-300] }, 'feed[1] is 1e-300'],
  [{ components: ['a', 'a'] }, 'components[1] repeats "a"'],
  [{ format: 2 }, 'format is 2. This release reads format 1'],
  [{ name: 5 }, 'name is not text'],
  [{ temprature: 300 }, 'temprature is not a key here. Write "temperature"'],
  [{ liquid: undefined }, 'liquid is missing'],
  [{ liquid: { model: 'nrlt' } }, 'liquid.model is nrlt. Write "nrtl"'],
  [nrtl({ tau: [[0, 1]] }), 'liquid.tau has 1 entry, not 2'],
  [
    nrtl({
      tau: [
        [0, 1],
        [1, 0, 2],
      ],
    }),
    'liquid.tau[1] has 3 entries, not 2',
  ],
  [
    nrtl({
      tau: [
        [0, 1],
        [1, 0.5],
      ],
    }),
    'liquid.tau[1][1] is 0.5. Write 0 on the diagonal',
  ],
  [nrtl({ tau: pairs, b: pairs }), 'liquid.b is given beside liquid.tau'],
  [nrtl({ tau: pairs, G: pairs }), 'liquid.alpha is given beside liquid.G'],
  [nrtl({ tau: pairs, r: [1, 1] }), 'liquid.r is not a key here'],
  [nrtl({ b: pairs }), 'temperature is missing, and liquid.b needs it'],
  [{ ...nrtl({ energy: pairs }), temperature: 300 }, 'liquid.energyUnit is missing'],
  [uniquac({ a: undefined, tau: pairs }), 'liquid.tau[0][0] is 0. Write 1 on the diagonal'],
  [uniquac({ q: [1, 0] }), 'liquid.q[1] is 0'],
  [{ vapor: { formation: [0, 0] } }, 'pressure is missing'],
  [
    {
      vapor: {
        antoine: [
          [9, 1500, -50],
          [9, 1500, -50],
        ],
      },
      pressure: 1e5,
      temperature: 25,
    },
    'vapor.antoine[0] has T + C <= 0',
  ],
  [{ elements: { C: [1, 0] } }, 'elements gives "b" no atoms'],
  [{ phases: { liquid: 0 } }, 'phases.liquid is 0'],
  [
    nrtl({
      tau: [
        [0, 5000],
        [1, 0],
      ],
    }),
    'too extreme for double precision',
  ],
  [
    uniquac({
      a: [
        [0, 5000],
        [1, 0],
      ],
    }),
    'too extreme for double precision',
  ],
])('%j is refused: %s', async (changes, message) => {
  const error = await certify({ ...base, ...changes } as Mixture).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toContain(message);
});

test.each([
  [{ gap: 0 }, 'the gap is 0'],
  [{ maxCells: 0.5 }, 'the limit on cells is 0.5'],
  [{ timelimit: 1 }, 'there is no option "timelimit". Write "timeLimit"'],
  [{ lp: 'cplex' as never }, 'back-end "cplex"'],
  [{ method: 'gpo' as never }, 'Write "gop"'],
])('the options %j are refused', async (options, message) => {
  await expect(certify(base, options)).rejects.toThrow(message);
});

test.each([
  ['stability', (options) => stability(base, undefined, options)],
  ['phaseDiagram', (options) => phaseDiagram(base, options)],
  ['compareMixture', (options) => compareMixture(base, options)],
  ['gibbsModel', async (options) => gibbsModel(base, options)],
])('%s refuses an unknown option', async (_, call) => {
  await expect(call({ gaps: 1 })).rejects.toThrow('there is no option "gaps"');
});
