/** A function's value and derivatives as JavaScript or C that needs nothing of symopt. */
import { LANGUAGES, type Language } from './compile/step-text.js';
import { statementsOf, stepsFor } from './compile/straight-line.js';
import { hessian, jacobian, type Entry } from './differentiate.js';
import type { Order } from './derivative-system.js';
import { InputError, NotApplicableError } from './errors.js';
import { dot } from './functions.js';
import { symbol, type Expr, type Sym } from './graph.js';
import { checkChoice, checkCount, checkOptionKeys } from './option-checks.js';

export interface CodeOptions {
  readonly language: Language;
  readonly order?: Order;
  /** The other symbols, in the order of the array p, each with its default value. */
  readonly parameters?: ReadonlyMap<Sym, number>;
  readonly rowNames?: readonly string[];
}

interface Listing {
  readonly names: Readonly<Record<'variables' | 'parameters' | 'rows', readonly string[]>>;
  readonly defaults: readonly number[];
  readonly patterns: Readonly<Record<'jacobian' | 'hessian', readonly Entry[]>>;
  readonly body: string;
}

const USAGE = [
  'x holds the variables, p the parameters, and weights one number for each row.',
  'jacobian[k] is the entry at the k-th [row, variable] of its pattern.',
  'hessian[k] is that at the k-th [variable, variable] of its pattern: the lower triangle of the Hessian of',
  'the sum of weights[i] * values[i].',
];
const HEADER = `/*\n${USAGE.map((line) => ` * ${line}`).join('\n')}\n */`;

/** A user's name appears only inside a string, with all but plain characters escaped. */
function quoted(name: string, language: Language): string {
  const octal = (sign: string): string =>
    Array.from(new TextEncoder().encode(sign), (byte) => `\\${byte.toString(8).padStart(3, '0')}`).join('');
  const unicode = (sign: string): string => `\\u{${sign.codePointAt(0)?.toString(16)}}`;
  return `"${name.replace(/[^\w .,[\]-]/gu, language === 'c' ? octal : unicode)}"`;
}

function javascript({ names, defaults, patterns, body }: Listing): string {
  return [
    HEADER,
    ...Object.entries(names).map(
      ([kind, list]) => `export const ${kind} = [${list.map((name) => quoted(name, 'js')).join(', ')}];`,
    ),
    ...Object.entries(patterns).map(
      ([kind, entries]) =>
        `export const ${kind}Pattern = [${entries.map(({ row, column }) => `[${row}, ${column}]`).join(', ')}];`,
    ),
    '',
    `export function derivatives(x, p = [${defaults.join(', ')}], weights = rows.map(() => 1)) {`,
    '  const values = new Float64Array(rows.length);',
    ...Object.keys(patterns).map((kind) => `  const ${kind} = new Float64Array(${kind}Pattern.length);`),
    body,
    '  return { values, jacobian, hessian };',
    '}\n',
  ].join('\n');
}

function c({ names, defaults, patterns, body }: Listing): string {
  // C has no empty arrays.
  const array = (declaration: string, items: readonly (string | number)[]): string[] =>
    items.length > 0 ? [`${declaration} = {${items.join(', ')}};`] : [];
  const counts = Object.entries({ ...names, ...patterns }).map(
    ([kind, list]) => `${kind.toUpperCase()}_LENGTH = ${list.length}`,
  );
  return [
    HEADER,
    '#include <math.h>\n',
    `enum { ${counts.join(', ')} };`,
    ...Object.entries(names).flatMap(([kind, list]) =>
      array(
        `const char *const ${kind}[]`,
        list.map((name) => quoted(name, 'c')),
      ),
    ),
    ...array('const double default_parameters[]', defaults),
    ...Object.entries(patterns).flatMap(([kind, entries]) =>
      array(
        `const int ${kind}_pattern[][2]`,
        entries.map(({ row, column }) => `{${row}, ${column}}`),
      ),
    ),
    '',
    'void derivatives(const double *x, const double *p, const double *weights,',
    '                 double *values, double *jacobian, double *hessian) {',
    '  (void)x, (void)p, (void)weights, (void)jacobian, (void)hessian;',
    body,
    '}\n',
  ].join('\n');
}

/** Names the place of an item in arrays that are laid end to end. */
function addressIn(lengths: Readonly<Record<string, number>>): (place: number) => string {
  const arrays = Object.entries(lengths);
  return (place) => {
    let [array, index] = [0, place];
    while (index >= arrays[array][1]) index -= arrays[array++][1];
    return `${arrays[array][0]}[${index}]`;
  };
}

export function generateCode(rows: readonly Expr[], variables: readonly Sym[], options: CodeOptions): string {
  checkOptionKeys(options, ['language', 'order', 'parameters', 'rowNames']);
  checkChoice('language', options.language ?? '', LANGUAGES);
  checkCount('the order', options.order, 0, 2);
  const {
    language,
    order = 2,
    parameters = new Map<Sym, number>(),
    rowNames = rows.map((_, i) => `f${i + 1}`),
  } = options;
  if (rowNames.length !== rows.length)
    throw new InputError(`${rowNames.length} names were given for ${rows.length} rows`, 'Give one for each row');
  const weights = rows.map(() => symbol('weight'));
  const patterns = {
    jacobian: order >= 1 ? jacobian(rows, variables) : [],
    hessian: order >= 2 ? hessian(dot(weights, rows), variables) : [],
  };
  const outputs = [...rows, ...[...patterns.jacobian, ...patterns.hessian].map((entry) => entry.value)];
  const statements = statementsOf(stepsFor(outputs, [...variables, ...parameters.keys(), ...weights]), {
    language,
    input: addressIn({ x: variables.length, p: parameters.size, weights: rows.length }),
    output: addressIn({ values: rows.length, jacobian: patterns.jacobian.length, hessian: patterns.hessian.length }),
    custom: ({ name }) => {
      throw new NotApplicableError(
        `the operator ${name} is defined in a program, and has no source code`,
        'Write it out in built-in functions',
      );
    },
  });
  const names = { variables: variables.map(String), parameters: Array.from(parameters.keys(), String), rows: rowNames };
  const body = statements.map((statement) => `  ${statement}`).join('\n');
  return (language === 'c' ? c : javascript)({ names, defaults: [...parameters.values()], patterns, body });
}
