/** A line breaks only between the terms of its outermost sum, so whatever is too wide within a term needs a name. */
import type { Expr } from '../../../ad/graph.js';
import { latexName, toLatex } from '../../../ad/print.js';
import { orderGraph } from '../../../ad/traverse.js';
import type { ModelData, NamedExpression } from '../../../formulations/model/types.js';
import { writtenExpressions } from './definitions.js';
import { printedWidth, WIDEST_LINE } from './latex-wrap.js';

const STAND_IN = 'part100';

/** The parts to name, beside those that have a name already, so that each term fits a line. Inner parts come first. */
export function partsTooWide(model: ModelData, named: readonly NamedExpression[]): Expr[] {
  const names = new Map(named.flatMap(({ expr, name }) => (expr.operands.length > 0 ? [[expr, name]] : [])));
  const widthOf = (expr: Expr, expandRoot = false): number => printedWidth(toLatex(expr, { names, expandRoot }));
  const nameWidth = printedWidth(latexName(STAND_IN));
  const parts: Expr[] = [];
  for (const node of orderGraph(writtenExpressions(model)).nodes) {
    if (node.kind !== 'application' || widthOf(node, true) <= WIDEST_LINE) continue;
    const candidates = node.operands.filter((operand) => operand.operands.length > 0 && widthOf(operand) > nameWidth);
    for (const operand of candidates.sort((a, b) => widthOf(b) - widthOf(a))) {
      if (names.has(operand) || widthOf(node, true) <= WIDEST_LINE) continue;
      names.set(operand, STAND_IN);
      parts.push(operand);
    }
  }
  return parts;
}
