import { expect, test } from 'vitest';
import { byEnumeration, randomModel } from './random-models.js';
import { SEARCHES, modelOf, relativeError, run } from './support.js';

async function expectAgreement(seed, curved, routes) {
  const text = randomModel(seed, curved);
  const best = await byEnumeration(text, curved ? 'native/interior-point' : 'native/milp');
  for (const route of routes) {
    const result = await run(modelOf(text), route, { tighten: seed % 3 > 0, perConstraintM: seed % 2 === 0 });
    const label = `${route} on ${text}`;
    expect(result.status, label).toBe(best === null ? 'infeasible' : 'optimal');
    if (best === null) continue;
    expect(relativeError(result.objective, best), label).toBeLessThan(2e-6);
    const sign = text.includes('maximize') ? -1 : 1;
    expect(sign * (result.relaxation! - best), label).toBeLessThan(1e-6);
  }
}

test(
  'big-M and the hull agree with enumeration on linear models with logic and nesting',
  { timeout: 60_000 },
  async () => {
    for (let seed = 0; seed < 25; seed++) await expectAgreement(seed, false, ['big-m/milp', 'hull/milp', SEARCHES[0]]);
  },
);

test('every search agrees with enumeration on convex models', { timeout: 60_000 }, async () => {
  for (let seed = 0; seed < 6; seed++) await expectAgreement(seed, true, SEARCHES);
});
