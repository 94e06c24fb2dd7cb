import { InputError } from './errors.js';
import { apply, type Expr, type Operand, type Operator } from './graph.js';
import { EMPTY, ENTIRE, isEmpty } from './interval/arithmetic.js';
import { OPERATORS, never } from './operators.js';
import { checkOptionKeys } from './option-checks.js';

/** Without `interval` the range is taken to be every number, and without `curvature` nothing is assumed. */
export type OperatorDefinition = Pick<Operator, 'name' | 'value' | 'partials'> &
  Partial<Pick<Operator, 'arity' | 'interval' | 'curvature' | 'domain' | 'isKink' | 'latex'>>;

// prettier-ignore
const DEFINITION_KEYS: readonly (keyof OperatorDefinition)[] =
  ['name', 'value', 'partials', 'arity', 'interval', 'curvature', 'domain', 'isKink', 'latex'];

/** Adds an operator of the user's own. Its partials are expressions, so derivatives of any order follow. */
export function defineOperator(definition: OperatorDefinition): (...args: Operand[]) => Expr {
  checkOptionKeys(definition, DEFINITION_KEYS);
  const missing = (['value', 'partials'] as const).find((key) => typeof definition[key] !== 'function');
  if (missing) throw new InputError(`the operator ${definition.name} has no "${missing}"`, 'Give it as a function');
  const { name, arity = definition.value.length } = definition;
  if (typeof name !== 'string' || !/^[A-Za-z_]\w*$/.test(name) || Object.hasOwn(OPERATORS, name)) {
    throw new InputError(`an operator cannot be named "${name}"`, 'Choose an unused name of letters, digits and _');
  }
  if (!(arity >= 1)) throw new InputError(`the operator ${name} has no arguments`, 'State its arity');
  const operator: Operator = {
    interval: (...args) => (args.some(isEmpty) ? EMPTY : ENTIRE),
    curvature: () => 'unknown',
    domain: () => [],
    isKink: never,
    latex: (...args) => `\\operatorname{${name.replaceAll('_', '\\_')}}\\left(${args.join(', ')}\\right)`,
    ...definition,
    arity,
    code: undefined,
    partials: (args, self) => {
      const partials = definition.partials(args, self);
      if (Array.isArray(partials) && partials.length === arity) return partials;
      throw new InputError(`the partials of ${name} are not a list of ${arity}`, 'Return one for each argument');
    },
  };
  return (...args) => apply(operator, args);
}
