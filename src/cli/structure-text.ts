import { listed } from '../analysis/structure/faults.js';
import type { Count, Decomposition, StructureResult } from '../analysis/structure/result.js';
import { formatFacts, formatSeconds, formatTable } from '../report/format.js';

const MOST_NAMES = 40;
const MOST_NAMES_IN_CELL = 8;
const MOST_ROWS = 24;
const LARGEST_MATRIX = 40;

function namesText(names: readonly string[] | null, missing: string): string {
  return names === null ? missing : listed(names, MOST_NAMES) || 'none';
}

function countText(count: Count | null): string {
  if (typeof count !== 'string') return String(count ?? 'not counted');
  return `about ${count[0]}.${count.slice(1, 3)}e${count.length - 1}`;
}

function shortTable(title: string, header: readonly string[], rows: readonly (readonly (string | number)[])[]): string {
  const rest = rows.length > MOST_ROWS ? `\nand ${rows.length - MOST_ROWS} more; --json has all` : '';
  return `${title}\n${formatTable(header, rows.slice(0, MOST_ROWS))}${rest}`;
}

function summary(result: StructureResult): string {
  const { degreesOfFreedomLeft: range, consistentSet, status } = result;
  const hasChoices = result.numberOfAlternatives !== 1;
  return formatFacts({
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
  });
}

/** Only the choices in which the listed alternatives differ are shown. */
function alternativesTable({ alternatives, listed: kind }: StructureResult): string {
  const termsText = (terms: Readonly<Record<string, string>>): string => {
    const own = Object.entries(terms).filter(([name, term]) => alternatives.some((each) => each.terms[name] !== term));
    return listed(own.map((pair) => pair.join('.'))) || '-';
  };
  const title = { all: 'Alternatives', patterns: 'One alternative of each pattern', sample: 'The first alternatives' };
  const rows = alternatives.map((each, i) => [
    i < MOST_ROWS ? termsText(each.terms) : '',
    each.equations,
    each.incidentVariables,
    each.degreesOfFreedom,
    each.degreesOfFreedomLeft,
    each.isOverSpecified ? 'none: over-specified' : listed(each.eligible, MOST_NAMES_IN_CELL) || 'none',
  ]);
  return shortTable(title[kind], ['terms', 'equations', 'variables', 'freedom', 'left', 'eligible'], rows);
}

function blocksTable({ blocks, terms }: Decomposition, toFix: readonly string[] | null): string {
  const chosen = listed(Object.entries(terms).map((pair) => pair.join('.')));
  const setting = [chosen, toFix?.length ? 'the consistent set fixed' : ''].filter(Boolean).join(', and ');
  const rows = blocks.map(({ kind, equations, variables }, i) => [
    i + 1,
    `${equations.length} x ${variables.length}${kind === 'square' ? '' : ` (${kind}-specified)`}`,
    listed(equations, MOST_NAMES_IN_CELL / 2),
    listed(variables, MOST_NAMES_IN_CELL),
  ]);
  const title = `Blocks in the order of solution${setting && `, with ${setting}`}`;
  return shortTable(title, ['block', 'size', 'equations', 'variables'], rows);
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

export function structureSections(result: StructureResult): (string | false)[] {
  const { decomposition, faults, alternatives, consistentSet } = result;
  const { equations = [], variables = [] } = decomposition?.incidence ?? {};
  const shown = equations.length > 0 && decomposition;
  return [
    summary(result),
    faults.map(({ message }) => `${message}.`).join('\n'),
    alternatives.length > 0 && alternativesTable(result),
    shown ? blocksTable(shown, consistentSet) : false,
    shown && Math.max(equations.length, variables.length) <= LARGEST_MATRIX ? matrixPicture(shown) : false,
  ];
}
