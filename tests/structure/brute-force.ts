/** The definitions, by plain enumeration. It shares no code with the analysis. */
import { partsOf } from '../../ad/relation.js';
import { symbolsOf } from '../../ad/traverse.js';
import { atomsOf, isTrue } from '../../formulations/model/logic.js';

const namesIn = (parts) => symbolsOf(parts).map(String);
const rowsOf = (constraints) => constraints.map(({ relation }) => namesIn(partsOf(relation)));
const combined = (lists) =>
  lists.reduce(
    (all, list) =>
      all.flatMap((a) => list.map((b) => ({ terms: { ...a.terms, ...b.terms }, rows: [...a.rows, ...b.rows] }))),
    [{ terms: {}, rows: [] }],
  );

export function alternativesByBruteForce(model) {
  const ofDisjunction = ({ name, terms }) =>
    terms.flatMap((term) =>
      combined([
        [{ terms: { [name]: term.name }, rows: rowsOf(term.constraints) }],
        ...term.disjunctions.map(ofDisjunction),
      ]),
    );
  const atoms = model.rules.flatMap(({ proposition }) => atomsOf(proposition));
  const binaries = model.variables.filter(({ symbol }) => atoms.includes(symbol));
  return combined([
    [{ terms: {}, rows: rowsOf(model.constraints) }],
    ...model.disjunctions.map(ofDisjunction),
    ...model.complements.map((pair) =>
      ['a', 'b'].map((side) => ({ terms: { [pair.name]: side }, rows: [namesIn(pair[side])] })),
    ),
    ...binaries.map(({ name, fixed }) =>
      (fixed ? [fixed.value] : [0, 1]).map((value) => ({ terms: { [name]: `${value}` }, rows: [] })),
    ),
  ]).filter(({ terms }) => {
    const holds = ({ name }) => terms[name.split('.')[0]] === (name.split('.')[1] ?? '1');
    return (
      [...model.pins].every(([name, term]) => terms[name] === term) &&
      model.rules.every(({ proposition }) => isTrue(proposition, holds))
    );
  });
}

export function canMatch(rows, fixed) {
  const owner = new Map();
  const place = (row, seen) =>
    row.some((name) => {
      if (seen.has(name)) return false;
      seen.add(name);
      return (!owner.has(name) || place(owner.get(name), seen)) && owner.set(name, row);
    });
  return rows.every((row) => place(row, new Set(fixed)));
}

export const freeIn = (rows, fixed) => [...new Set(rows.flat())].filter((name) => !fixed.includes(name));
export const isSquare = (rows, fixed) => freeIn(rows, fixed).length === rows.length && canMatch(rows, fixed);
export const eligibleIn = (rows, fixed) =>
  freeIn(rows, fixed)
    .filter((name) => canMatch(rows, [...fixed, name]))
    .sort();

export function analyzeByBruteForce(model) {
  const alternatives = alternativesByBruteForce(model);
  const fixed = model.variables.filter((variable) => variable.fixed).map(({ name }) => name);
  const isConsistent = (set) => alternatives.every(({ rows }) => isSquare(rows, [...fixed, ...set]));
  const known = { alternatives, fixed, isConsistent, eligible: [] };
  if (alternatives.length === 0) return { ...known, status: 'no-alternative' };
  if (!alternatives.every(({ rows }) => canMatch(rows, fixed))) return { ...known, status: 'over-specified' };
  const eligible = freeIn(
    alternatives.flatMap(({ rows }) => rows),
    fixed,
  )
    .filter((name) => alternatives.every(({ rows }) => canMatch(rows, [...fixed, name])))
    .sort();
  const subsets = eligible.reduce((sets, name) => sets.flatMap((set) => [set, [...set, name]]), [[]]);
  const freedoms = alternatives.map(({ rows }) => freeIn(rows, fixed).length - rows.length);
  const freedom = { least: Math.min(...freedoms), most: Math.max(...freedoms) };
  return { ...known, eligible, freedom, status: subsets.some(isConsistent) ? 'consistent' : 'inconsistent' };
}
