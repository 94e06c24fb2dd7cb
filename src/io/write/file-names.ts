/** The names under which a model goes into a model file. */
import type { Expr } from '../../../ad/graph.js';
import { orderGraph } from '../../../ad/traverse.js';
import { atomsOf } from '../../../formulations/model/logic.js';
import { allDisjunctions } from '../../../formulations/model/parts.js';
import type { Disjunction, ModelData, Term } from '../../../formulations/model/types.js';
import { namingOf, writtenExpressions, type Naming } from './definitions.js';
import { NameTable, withoutCharacters } from './unique-names.js';

export interface FileNaming extends Naming {
  /** The key of each disjunction and term. */
  readonly keys: ReadonlyMap<Disjunction | Term, string>;
}

/** No JavaScript object can hold this key as data. */
export const UNUSABLE_KEY = '__proto__';

function legalWord(word: string): string {
  return withoutCharacters(word, /[^\p{L}\p{M}\d_]+/u).normalize();
}

function legalName(name: string): string {
  const dotted = name.split('.').map(legalWord).join('.');
  return /^[\p{L}_]/u.test(dotted) ? dotted : `_${dotted}`;
}

function holdsPi(node: Expr): boolean {
  const numbers =
    node.kind === 'sum' ? [...node.coefficients, node.offset] : node.kind === 'constant' ? [node.value] : [];
  return numbers.some((number) => Math.abs(number) === Math.PI);
}

/** Words that would be read as something else in this model. */
function reservedWords(model: ModelData): string[] {
  const usesPi = orderGraph(writtenExpressions(model)).nodes.some(holdsPi);
  const isNotAnAtom = model.rules.some(({ proposition }) =>
    atomsOf(proposition).some(({ name }) => legalName(name) === 'not'),
  );
  return [UNUSABLE_KEY, ...(usesPi ? ['pi'] : []), ...(isNotAnAtom ? ['not'] : [])];
}

export function fileNamingOf(model: ModelData): FileNaming {
  const keys = new Map<Disjunction | Term, string>();
  const claimKeys = (items: readonly (Disjunction | Term)[], legalize: (name: string) => string): void => {
    const names = items.map(({ name }) => name);
    new NameTable([UNUSABLE_KEY]).claimAll(names, legalize).forEach((key, i) => keys.set(items[i], key));
  };
  const disjunctions = allDisjunctions(model);
  claimKeys(disjunctions, legalName);
  for (const { terms } of disjunctions) claimKeys(terms, legalWord);

  const indicators = disjunctions.flatMap((each) => each.terms.map((term) => `${keys.get(each)}.${keys.get(term)}`));
  const table = new NameTable([...reservedWords(model), ...indicators]);
  const rename = (names: string[]): string[] => [
    ...indicators,
    ...table.claimAll(names.slice(indicators.length), legalName),
  ];
  return { ...namingOf(model, rename), keys };
}
