import { InputError } from '../../../ad/errors.js';
import { checkOptionKeys } from '../../../ad/option-checks.js';
import { flashModel } from '../../../formulations/process/flash.js';
import { rangeWarnings, type Fluid } from '../../../formulations/thermo/fluid.js';
import { documentOf, readFlashCases, type ProcessInput } from '../../io/process-file/cases.js';
import { DEFAULT_UNITS } from '../../io/units.js';
import { withoutPenalty } from './attempts.js';
import { searchFlash, SECOND_LIQUID } from './flash-search.js';
import { checkProcessOptions, solveEachPoint, whereText } from './points.js';
import type { FlashResult, FlashStart, ProcessOptions } from './result.js';

export interface FlashOptions extends ProcessOptions {
  /** A start to try before the flash's own. What it leaves out comes from that. */
  readonly start?: FlashStart;
}

/** Splits a feed into liquid and vapor, either of which may be absent. Takes a flash file's text, or the same as data. */
export async function flash(input: ProcessInput, options: FlashOptions = {}): Promise<FlashResult> {
  checkProcessOptions(options, ['start']);
  const reading = readFlashCases(documentOf(input), options.set);
  const [{ fluid, feed, conditions }] = reading.cases;
  if (options.start !== undefined) checkStart(options.start, fluid.components.length);
  const built = withoutPenalty(flashModel(reading.cases[0], 'pseudo-pressure'));
  const result = await solveEachPoint(reading, options, (point, attempts) =>
    searchFlash(point, built, attempts, options.start),
  );

  const temperatures = result.points.flatMap(({ solution }) => solution?.temperature ?? []);
  return {
    ...result,
    units: {
      temperature: conditions.temperature?.unit ?? DEFAULT_UNITS.temperature,
      pressure: conditions.pressure?.unit ?? DEFAULT_UNITS.pressure,
      flow: feed.flow.unit,
    },
    warnings: [
      ...secondLiquidWarnings(fluid, result.points),
      ...result.warnings,
      ...rangeWarnings(fluid, { forEquilibrium: temperatures, forEnthalpy: [] }),
    ],
  };
}

function secondLiquidWarnings({ kind }: Fluid, points: FlashResult['points']): string[] {
  const split = points.filter(
    ({ solution, reason }) => solution?.stability === 'unstable' || reason?.startsWith(SECOND_LIQUID),
  );
  if (split.length === 0) return [];
  const remedy = kind === 'srk' ? '' : '; "symopt certify" finds any number of phases';
  return [`${SECOND_LIQUID}${whereText(split)}, so one liquid and one vapor are not the equilibrium${remedy}`];
}

function checkStart(start: FlashStart, size: number): void {
  checkOptionKeys(start, ['vaporFraction', 'x', 'y']);
  const { vaporFraction = 0, x, y } = start;
  const isFraction = (value: number): boolean => value >= 0 && value <= 1;
  if (isFraction(vaporFraction) && [x, y].every((list) => !list || (list.length === size && list.every(isFraction))))
    return;
  throw new InputError('the start is not a set of fractions', `Give numbers from 0 to 1, and ${size} each for x and y`);
}
