/** A model as a LaTeX document, or as a fragment for a paper. */
import { checkOptionKeys } from '../../../ad/option-checks.js';
import { escapeLatex } from '../../../ad/print.js';
import type { ModelData } from '../../../formulations/model/types.js';
import { modelToLatexLines, type LatexLine, type LatexSection } from './latex-lines.js';
import { partsTooWide } from './latex-parts.js';

export interface LatexOptions {
  /** Only the displays, for a document that loads amsmath and amssymb. */
  readonly fragment?: boolean;
}

/** TeX holds a whole display in memory. */
const LINES_PER_DISPLAY = 100;

const HEADINGS: Readonly<Record<LatexSection, string>> = {
  objective: '',
  constraints: 'subject to',
  complements: 'subject to',
  disjunctions: 'subject to',
  logic: 'subject to',
  expressions: 'where',
  variables: 'variables',
  parameters: 'parameters',
};

/** From U+03B1 on. Capitals are 32 lower, and LaTeX has commands only for those that differ from Latin letters. */
const GREEK =
  'alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi - pi rho varsigma sigma tau upsilon phi chi psi omega';
const GREEK_CAPITALS = 'ΓΔΘΛΞΠΣΥΦΨΩ';
/** The letters and signs beyond ASCII that pdfLaTeX sets in any installation. */
const KNOWN_TO_PDFLATEX = /[À-ÖØ-öø-ÿ‘’“”–—]/;

function standIn(character: string, hex: string): string {
  const name = GREEK.split(' ')[character.toLowerCase().charCodeAt(0) - 0x3b1] ?? '-';
  if (GREEK_CAPITALS.includes(character)) return `\\ensuremath{\\${name[0].toUpperCase()}${name.slice(1)}}`;
  return name !== '-' && character === character.toLowerCase() ? `\\ensuremath{\\${name}}` : `[U+${hex}]`;
}

/** pdfLaTeX stops at a character that it was not told about. */
function characterDeclarations(text: string): string[] {
  const unknown = [...new Set(text.match(/\P{ASCII}/gu))].filter((character) => !KNOWN_TO_PDFLATEX.test(character));
  const declarations = unknown.map((character) => {
    const hex = (character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0');
    return `  \\DeclareUnicodeCharacter{${hex}}{${standIn(character, hex)}}`;
  });
  return unknown.length > 0 ? ['\\ifdefined\\DeclareUnicodeCharacter', ...declarations, '\\fi'] : [];
}

function displaysOf(lines: readonly LatexLine[], hasObjective: boolean): string[] {
  const headingOf = (line?: LatexLine): string => {
    const heading = line ? HEADINGS[line.section] : '';
    return heading === HEADINGS.constraints && !hasObjective ? 'solve' : heading;
  };
  const rows = lines.map((line, i) => {
    const heading = headingOf(line) === headingOf(lines[i - 1]) ? '' : `\\text{${headingOf(line)}} \\quad `;
    const label = line.label === undefined ? '' : ` \\tag{${escapeLatex(line.label)}}`;
    return `  ${heading}& ${line.math.replaceAll(' \\\\ ', ' \\\\\n    ')}${label}`;
  });
  return Array.from({ length: Math.ceil(rows.length / LINES_PER_DISPLAY) }, (_, k) => {
    const part = rows.slice(k * LINES_PER_DISPLAY, (k + 1) * LINES_PER_DISPLAY);
    return `\\begin{align*}\n${part.join(' \\\\\n')}\n\\end{align*}`;
  });
}

/** Disjunctions take the usual bracket form. Whatever the model's names hold is set as text. */
export function modelToLatex(model: ModelData, options: LatexOptions = {}): string {
  checkOptionKeys(options, ['fragment']);
  const printable = (lines: readonly string[]): string => `${lines.join('\n').replace(/[^\P{Cc}\n]/gu, ' ')}\n`;
  const displays = displaysOf(modelToLatexLines(model, partsTooWide), model.objective !== undefined);
  if (options.fragment) return printable(displays);
  const body = [`\\section*{${escapeLatex(model.name)}}`, escapeLatex(model.description ?? ''), ...displays];
  return printable([
    '\\documentclass[fleqn]{article}',
    '\\usepackage[T1]{fontenc}',
    '\\usepackage[margin=2cm]{geometry}',
    '\\usepackage{amsmath,amssymb}',
    ...characterDeclarations(printable(body)),
    '\\allowdisplaybreaks',
    '\\begin{document}',
    ...body,
    '\\end{document}',
  ]);
}
