/** The checker's entry point. This folder imports nothing from outside itself. */
import { halves, wholeSimplex } from './box.js';
import { cellBoundOf } from './cell.js';
import {
  CERTIFICATE_FORMAT,
  CERTIFICATE_KIND,
  demand,
  LIMITS,
  readList,
  readNumber,
  readObject,
  readVector,
  Rejection,
} from './certificate.js';
import { checkWitness, isWithinGap, lowerBound } from './duality.js';
import { parseCertificate } from './json.js';
import type { Energy } from './problem.js';

export type Verdict =
  /** bound <= the least G/RT of any state <= objective, and objective - bound <= gap times the moles of feed. */
  | {
      readonly valid: true;
      readonly objective: number;
      readonly bound: number;
      readonly gap: number;
      readonly reason: null;
    }
  | {
      readonly valid: false;
      readonly objective: null;
      readonly bound: null;
      readonly gap: null;
      readonly reason: string;
    };

/** Checks a certificate, given as JSON text or as the parsed value. It does no search and never throws. */
export function verifyCertificate(certificate: unknown): Verdict {
  try {
    return checkClaim(typeof certificate === 'string' ? parseCertificate(certificate) : certificate);
  } catch (error) {
    return invalid(error instanceof Rejection ? error.message : 'the certificate cannot be read');
  }
}

export function invalid(reason: string): Verdict {
  return { valid: false, objective: null, bound: null, gap: null, reason };
}

function checkClaim(value: unknown): Verdict {
  const certificate = readObject(value, 'the certificate');
  demand(certificate.kind === CERTIFICATE_KIND, `this is not a ${CERTIFICATE_KIND}`);
  const format = readNumber(certificate.format, 'format');
  demand(format === CERTIFICATE_FORMAT, `this release reads only format ${CERTIFICATE_FORMAT}`);
  const objective = readNumber(certificate.objective, 'objective');
  const bound = readNumber(certificate.bound, 'bound');
  const gap = readNumber(certificate.gap, 'gap');

  const duality = checkWitness(certificate);
  demand(duality.upper <= objective, `the state's G/RT is up to ${duality.upper}, above the claimed objective`);
  demand(
    isWithinGap(duality, objective, bound, gap),
    'the objective and the bound differ by more than the claimed gap',
  );
  const liquidMinimum = duality.liquidDistance ? minimumOverTree(duality.liquidDistance, certificate.cells) : Infinity;
  const proved = lowerBound(duality, liquidMinimum);
  demand(bound <= proved, `the potentials and cells prove only the bound ${proved}, below the claimed one`);
  return { valid: true, objective, bound, gap, reason: null };
}

/** The stack always holds the cells that no leaf has covered yet, so the leaves cover the simplex once it is empty. */
function minimumOverTree(distance: Energy, cells: unknown): number {
  const size = distance.linear.length;
  const cellBound = cellBoundOf(distance);
  const uncovered = [wholeSimplex(size)];
  let minimum = Infinity;
  for (const [index, entry] of readList(cells, 'cells', 1, LIMITS.cells).entries()) {
    const name = `cell ${index}`;
    const cell = readObject(entry, name);
    const box = uncovered.pop();
    demand(box, `${name} comes after the tree is complete`);
    if (cell.split !== undefined) {
      const split = readNumber(cell.split, name);
      const at = readNumber(cell.at, name);
      demand(box.lower[split] < at && at < box.upper[split], `${name} is cut outside itself`);
      demand(uncovered.length < LIMITS.depth, `${name} lies more than ${LIMITS.depth} cuts deep`);
      uncovered.push(...halves(box, { split, at }).reverse());
    } else {
      const point = readVector(cell.point, name, size);
      const curvature = readVector(cell.curvature, name, size);
      const bound = cellBound(box, { point, curvature, multiplier: readNumber(cell.multiplier, name) });
      demand(bound > -Infinity, `the hints of ${name} prove no bound`);
      minimum = Math.min(minimum, bound);
    }
  }
  demand(uncovered.length === 0, 'the cells do not cover the simplex');
  return minimum;
}
