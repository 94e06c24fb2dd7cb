import { describe, expect, test } from 'vitest';
import type { Mixture } from '../../formulations/thermo/mixture.js';
import { certify } from '../../src/analysis/certify/certify.js';
import { phaseDiagram } from '../../src/analysis/diagram/diagram.js';
import { runDiagramTask } from '../../src/analysis/diagram/task.js';
import type { PhaseDiagram, TieLine } from '../../src/analysis/diagram/types.js';
import { phaseDiagramRows, phaseDiagramSvg } from '../../src/report/phase-diagram.js';
import { seededRandom } from '../../src/solvers/random.js';
import { binaryNrtl, esterSubsystem, example, expected, expectRelative, randomFractions } from './mixtures.js';

const firstFractions = ({ phases }: TieLine) => phases.map(({ moleFractions }) => moleFractions[0]);

function isInside([x, y]: readonly number[], polygon: (readonly number[])[]): boolean {
  const crossings = polygon.filter(([ax, ay], k) => {
    const [bx, by] = polygon.at(k - 1)!;
    return ay > y !== by > y && x < ax + ((y - ay) * (bx - ax)) / (by - ay);
  });
  return crossings.length % 2 === 1;
}

/** 1 outside every region; overlapping regions give more phases than there can be. */
function phasesDrawnAt({ regions, threePhase }: PhaseDiagram, feed: number[]): number {
  const side = (ties: readonly TieLine[], end: number) => ties.map(({ phases }) => phases[end].moleFractions);
  const bands = regions.filter((ties) => isInside(feed, [...side(ties, 0), ...side(ties, 1).reverse()]));
  const triangles = threePhase.filter(({ phases }) =>
    isInside(
      feed,
      phases.map(({ moleFractions }) => moleFractions),
    ),
  );
  return 1 + bands.length + 2 * triangles.length;
}

describe('ternary diagrams', () => {
  test.each([
    ['glycol-lauryl-alcohol-nitromethane', 3, 1],
    ['butanol-dibutyl-ether-water-vapor', 4, 2],
    ['propanol-butanol-water', 1, 0],
  ])('%s has %d two-phase and %d three-phase regions, which agree with certify', async (name, bands, triangles) => {
    const mixture = example(name);
    const diagram = await phaseDiagram(mixture, { resolution: 24 });
    expect([diagram.status, diagram.regions.length, diagram.threePhase.length]).toEqual([
      'certified',
      bands,
      triangles,
    ]);
    const random = seededRandom(3);
    for (let sample = 0; sample < 25; sample++) {
      const feed = randomFractions(random, 3).map((x) => 0.01 + 0.97 * x);
      expect(phasesDrawnAt(diagram, feed), String(feed)).toBe((await certify({ ...mixture, feed })).phases.length);
    }
  });

  test('a region is followed to its plait point', async () => {
    const [ties] = (await phaseDiagram(example('propanol-butanol-water'), { resolution: 10 })).regions;
    const lengths = ties
      .map(firstFractions)
      .map(([a, b]) => Math.abs(a - b))
      .filter((length) => length > 0);
    expect(Math.min(...lengths)).toBeLessThan(0.003);
  });

  test('regions end at triangles that are thinner than a step', async () => {
    const tau = [
      [1, 2.574, 1.867],
      [0.05722, 1, 1.194],
      [1.038, 0.5378, 1],
    ];
    const mixture: Mixture = {
      components: [...'abc'],
      feed: [1, 1, 1],
      pressure: 77420,
      liquid: {
        model: 'uniquac',
        r: [5.143, 5.886, 1.854],
        q: [4.931, 7.866, 1.426],
        qPrime: [1.274, 2.498, 1.465],
        tau,
      },
      vapor: { formation: [0.1323, 0.9367, 0.586] },
    };
    const diagram = await phaseDiagram(mixture, { resolution: 6 });
    expect([diagram.regions.length, diagram.threePhase.length]).toEqual([5, 2]);
    for (const { phases } of diagram.threePhase) {
      const centre = [0, 1, 2].map((i) => phases.reduce((total, { moleFractions }) => total + moleFractions[i] / 3, 0));
      expect(phasesDrawnAt(diagram, centre)).toBe(3);
    }
  });

  test('a run that stops after its survey does not draw the grid as regions', async () => {
    const controller = new AbortController();
    const { status, regions } = await phaseDiagram(example('propanol-butanol-water'), {
      resolution: 16,
      signal: controller.signal,
      onProgress: ({ done, total }) => done === total && controller.abort(),
    });
    expect([status, regions.length]).toEqual(['limit', 1]);
  });

  test('an abort reaches a region that is being traced', async () => {
    const mixture = example('propanol-butanol-water');
    const seed = (await certify(mixture)).phases;
    const task = { mixture, work: { kind: 'trace', seed, spacing: 0.1, known: [] }, deadline: Infinity } as const;
    expect(await runDiagramTask(task, AbortSignal.abort())).toMatchObject({ equilibria: 0, isComplete: false });
  });

  test('a closed ring around a ternary azeotrope is one region', async () => {
    const tau = [
      [0, 0.5, 0.5],
      [0.5, 0, 0.5],
      [0.5, 0.5, 0],
    ];
    const mixture: Mixture = {
      components: [...'abc'],
      feed: [1, 1, 1],
      pressure: 101325,
      liquid: { model: 'nrtl', tau, alpha: 0 },
      vapor: { formation: [0.3, 0.3, 0.3] },
    };
    const { regions } = await phaseDiagram(mixture, { resolution: 24 });
    expect(regions).toHaveLength(1);
    expect(regions[0].at(-1)).toEqual(regions[0][0]);
  });
});

describe('binary diagrams', () => {
  test('the Gibbs curve shows both miscibility gaps', async () => {
    const diagram = await phaseDiagram(example('butyl-acetate-water'));
    expect([diagram.kind, diagram.regions.length]).toEqual(['gibbs-curve', 2]);
    const reference = expected('butyl-acetate-water').phases.map(
      ({ moles: [a, b] }: { moles: number[] }) => a / (a + b),
    );
    expectRelative(firstFractions(diagram.regions[0][0]), reference.reverse(), 1e-10);
    expect(phaseDiagramSvg(diagram)).not.toContain('NaN');
  });

  test('a T-x diagram closes at the critical point of a regular solution', async () => {
    const liquid = {
      model: 'nrtl',
      b: [
        [0, 300],
        [300, 0],
      ],
      alpha: 0,
    } as const;
    const { regions } = await phaseDiagram(
      { components: ['a', 'b'], feed: [1, 1], temperature: 290, liquid },
      { resolution: 9 },
    );
    expect(regions).toHaveLength(1);
    expect(regions[0].at(-1)!.temperature).toBeCloseTo(300, 2);
  });

  test('a heteroazeotrope gives one three-phase line, where the liquids give way to vapor', async () => {
    const { regions, threePhase } = await phaseDiagram(esterSubsystem([2, 3], 350), { resolution: 12 });
    expect([regions.length, threePhase.length]).toEqual([3, 1]);
    const kindsAt = async (offset: number) =>
      (await certify(esterSubsystem([2, 3], threePhase[0].temperature! + offset))).phases.map(({ kind }) => kind);
    expect([await kindsAt(-0.001), await kindsAt(0.001)]).toEqual([
      ['liquid', 'liquid'],
      ['liquid', 'vapor'],
    ]);
  });
});

test('names stay text in the image and the table', async () => {
  const name = '</text><script>alert("&")</script>\u0000';
  const diagram = await phaseDiagram({ ...binaryNrtl(2, 2, 0.2), name, components: [name, '=1+1'] });
  const svg = phaseDiagramSvg(diagram);
  expect(svg).toContain('&#60;script&#62;');
  expect(svg.includes('<script') || svg.includes('\u0000')).toBe(false);
  expect(phaseDiagramRows(diagram)[0].at(-1)).toBe('x =1+1');
});

test.each(['toluene-water', 'esterification', 'propanol-butanol-water'])(
  '%s: a stopped diagram says so',
  async (name) => {
    const mixture = name === 'esterification' ? esterSubsystem([0, 3], 350) : example(name);
    const diagram = await phaseDiagram(mixture, { timeLimit: 0 });
    expect(diagram.status).toBe('limit');
    expect(phaseDiagramSvg(diagram)).toContain('INCOMPLETE');
  },
);

test.each([
  [example('five-component-nrtl'), {}, '2 or 3 components'],
  [{ ...binaryNrtl(1, 1, 0), elements: { A: [1, 1] } }, {}, 'the mixture reacts'],
  [{ ...binaryNrtl(1, 1, 0), phases: { liquid: 1 } }, {}, 'phases.liquid caps'],
  [binaryNrtl(1, 1, 0), { temperatureRange: [300, 400] }, 'no parameter of the mixture depends'],
  [esterSubsystem([0, 3], 350), { temperatureRange: [400, 300] }, 'the lower first'],
  [binaryNrtl(1, 1, 0), { resolution: 0 }, 'the resolution is 0'],
] as const)('diagram %# is refused', async (mixture, options, message) => {
  await expect(phaseDiagram(mixture, options)).rejects.toThrow(message);
});
