import type { Count, Decomposition, StructureResult } from '../../analysis/structure/result.js';
import type { Block } from '../blocks.js';
import { formatSeconds, listNames } from '../format.js';

const MOST_NAMES = 40;
const MOST_NAMES_IN_CELL = 8;
const MOST_ROWS = 24;
const LARGEST_MATRIX = 40;

function namesText(names: readonly string[] | null, missing: string): string {
  return names === null ? missing : listNames(names, MOST_NAMES) || 'none';
}

function countText(count: Count | null): string {
  if (typeof count !== 'string') return String(count ?? 'not counted');
  return `about ${count[0]}.${count.slice(1, 3)}e${count.length - 1}`;
}

function summary(result: StructureResult): Block {
  const { degreesOfFreedomLeft: range, consistentSet, status } = result;
  const hasChoices = result.numberOfAlternatives !== 1;
  const facts = {
    status,
    reason: result.reason,
    alternatives: hasChoices ? countText(result.numberOfAlternatives) : undefined,
    'incidence patterns': hasChoices ? countText(result.incidencePatterns) : undefined,
    'freedom left': range && (range.least === range.most ? String(range.most) : `${range.least} to ${range.most}`),
    fixed: namesText(result.fixed, ''),
    eligible: namesText(result.eligible, 'not known'),
    'consistent set':
      consistentSet?.length === 0
        ? 'nothing is left to fix'
        : namesText(consistentSet, status === 'limit' ? 'not known' : 'there is none'),
    'in no equation': result.unused.length > 0 ? namesText(result.unused, '') : undefined,
    time: formatSeconds(result.seconds),
  };
  return { facts };
}

/** Only the choices in which the listed alternatives differ are shown. */
function alternativesTable({ alternatives, listed: kind }: StructureResult): Block {
  const isShared = new Map<string, boolean>();
  const differs = ([name, term]: [string, string]): boolean => {
    if (!isShared.has(name))
      isShared.set(
        name,
        alternatives.every((each) => each.terms[name] === term),
      );
    return !isShared.get(name);
  };
  const termsText = (terms: Readonly<Record<string, string>>): string =>
    listNames(
      Object.entries(terms)
        .filter(differs)
        .map((pair) => pair.join('.')),
    ) || '-';
  const title = { all: 'Alternatives', patterns: 'One alternative of each pattern', sample: 'The first alternatives' };
  const rows = alternatives.map((each) => [
    termsText(each.terms),
    each.equations,
    each.incidentVariables,
    each.degreesOfFreedom,
    each.degreesOfFreedomLeft,
    each.isOverSpecified ? 'none: over-specified' : listNames(each.eligible, MOST_NAMES_IN_CELL) || 'none',
  ]);
  return {
    title: title[kind],
    header: ['terms', 'equations', 'variables', 'freedom', 'left', 'eligible'],
    rows,
    mostRows: MOST_ROWS,
  };
}

function blocksTable({ blocks, terms }: Decomposition, toFix: readonly string[] | null): Block {
  const chosen = listNames(Object.entries(terms).map((pair) => pair.join('.')));
  const setting = [chosen, toFix?.length ? 'the consistent set fixed' : ''].filter(Boolean).join(', and ');
  const rows = blocks.map(({ kind, equations, variables }, i) => [
    i + 1,
    `${equations.length} x ${variables.length}${kind === 'square' ? '' : ` (${kind}-specified)`}`,
    listNames(equations, MOST_NAMES_IN_CELL / 2),
    listNames(variables, MOST_NAMES_IN_CELL),
  ]);
  const title = `Blocks in the order of solution${setting && `, with ${setting}`}`;
  return { title, header: ['block', 'size', 'equations', 'variables'], rows, mostRows: MOST_ROWS };
}

function matrixPicture({ incidence: { equations, variables, rows }, matching }: Decomposition): string {
  const width = Math.max(...equations.map((name) => name.length));
  const lines = rows.map((places, i) => {
    const own = Object.hasOwn(matching, equations[i]) ? matching[equations[i]] : '';
    const marks = variables.map((name, j) => (name === own ? '#' : places.includes(j) ? 'x' : '.'));
    return `${equations[i].padEnd(width)}  ${marks.join(' ')}  ${own}`.trimEnd();
  });
  return ['Incidence in block order; # is the variable that the equation determines', ...lines].join('\n');
}

export function structureBlocks(result: StructureResult): Block[] {
  const { decomposition, faults, consistentSet } = result;
  return [
    summary(result),
    faults.map(({ message }) => `${message}.`).join('\n'),
    alternativesTable(result),
    decomposition?.incidence.equations.length ? blocksTable(decomposition, consistentSet) : undefined,
  ];
}

/** A small matrix drawn in characters, for the terminal. */
export function incidenceBlock({ decomposition }: StructureResult): Block {
  const { equations = [], variables = [] } = decomposition?.incidence ?? {};
  const isDrawn =
    decomposition && equations.length > 0 && Math.max(equations.length, variables.length) <= LARGEST_MATRIX;
  return isDrawn ? matrixPicture(decomposition) : undefined;
}
