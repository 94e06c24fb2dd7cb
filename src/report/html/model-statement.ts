/** A model, typeset. */
import katex from 'katex';
import { sizeOf } from '../../../formulations/model/parts.js';
import type { ModelData } from '../../../formulations/model/types.js';
import { modelToLatexLines, type LatexLine, type LatexSection } from '../../io/write/latex-lines.js';
import { Markup, markup, type Content } from './markup.js';

/** Variables and constraints together. Nobody reads more, and typeset lines take about 30 times their source. */
const LARGEST_MODEL = 3000;
const MOST_LINES = 60;
const MOST_CHARACTERS = 12_000;
const WHOLE_MODEL = '"symopt convert --to latex" writes the whole model.';

const TITLES: Readonly<Record<LatexSection, string>> = {
  objective: 'Objective',
  constraints: 'Constraints',
  complements: 'Complementarity',
  disjunctions: 'Disjunctions',
  logic: 'Logic',
  expressions: 'Definitions',
  variables: 'Variables',
  parameters: 'Parameters',
};

/** KaTeX trusts no link or markup in its source, and shows a line that it cannot read as text. */
function typeset(math: string): Markup {
  // A letter that KaTeX has no metrics for makes it write to the console, and it has no setting against that.
  const { console: given } = globalThis;
  globalThis.console = { ...given, warn: () => {} };
  try {
    return new Markup(katex.renderToString(math, { displayMode: true, throwOnError: false, strict: 'ignore' }));
  } finally {
    globalThis.console = given;
  }
}

export function statementsMarkup(lines: readonly Pick<LatexLine, 'label' | 'math'>[]): Markup {
  const rows = lines.map(({ label, math }) => markup`<span>${label}</span><div>${typeset(math)}</div>\n`);
  return markup`<div class="statements">${rows}</div>`;
}

function sectionMarkup(section: LatexSection, lines: readonly LatexLine[]): Content {
  if (lines.length === 0) return undefined;
  let characters = 0;
  const shown = lines.slice(0, MOST_LINES).filter(({ math }) => (characters += math.length) <= MOST_CHARACTERS);
  const body =
    section === 'variables' || section === 'parameters'
      ? markup`<div class="declarations">${shown.map(({ math }) => typeset(math))}</div>`
      : statementsMarkup(shown);
  const rest = lines.length - shown.length;
  const note = rest > 0 && markup`<p class="note">Left out for size: ${rest} of ${lines.length}. ${WHOLE_MODEL}</p>`;
  return markup`<h3>${TITLES[section]}</h3>${body}${note}`;
}

export function modelStatement(model: ModelData): Content {
  const { variables, discrete, constraints, complements, disjunctions } = sizeOf(model);
  const counts = Object.entries({ 'Free variables': variables, discrete, constraints, complements, disjunctions })
    .filter(([, count], k) => k === 0 || count > 0)
    .map(([name, count]) => `${name}: ${count}`);
  const size = markup`<p class="note">${counts.join('; ')}.</p>`;
  if (model.variables.length + constraints + complements > LARGEST_MODEL)
    return [size, markup`<p>The model is too large to typeset here. ${WHOLE_MODEL}</p>`];
  const lines = modelToLatexLines(model);
  const sections = (Object.keys(TITLES) as LatexSection[]).map((name) =>
    sectionMarkup(
      name,
      lines.filter(({ section }) => section === name),
    ),
  );
  return [size, sections];
}
