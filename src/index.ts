/**
 * The library: all that may be imported, and all of it a promise. docs/api.md lists the same names, and a test compares
 * the two. It uses none of Node's own modules, so it also runs in a browser.
 */

// Models
export type { ModelBuilder, TermOptions, VariableOptions } from '../formulations/model/builder.js';
export { Model } from '../formulations/model/model.js';
export type { ModelSize } from '../formulations/model/parts.js';
// prettier-ignore
export type {
  Complement, Constraint, Disjunction, LogicRule, ModelData, NamedExpression, Objective, Parameter, Term, Variable,
  VariableType,
} from '../formulations/model/types.js';
export { parseModel } from './io/model-file/read.js';
export { VERSION } from './version.js';

// Solving
export { compare, type CompareOptions, type CompareResult, type CompareRow } from './analysis/compare.js';
export type { RouteResult } from './analysis/result.js';
export { solve, type Attempt, type SolveOptions, type SolveResult } from './analysis/solve.js';
export type { Progress, RunOptions } from './solvers/budget.js';
export type { LinearBackendName } from './solvers/linear/program.js';
export type { Status } from './solvers/status.js';

// Errors
export { InputError, NotApplicableError, SymoptError, type Origin } from '../ad/errors.js';

// Expressions, functions, relations and logic
export { defineOperator, type OperatorDefinition } from '../ad/custom-operator.js';
// prettier-ignore
export {
  abs, acos, acosh, asin, asinh, atan, atan2, atanh, ceil, cos, cosh, div, dot, exp, floor, ifelse, log, log10, max, min,
  mul, pow, sign, sin, sinh, sqrt, step, tan, tanh, xlogx,
} from '../ad/functions.js';
export { constant, symbol, type Expr, type Operand, type Sym } from '../ad/graph.js';
export { expr, parseExpression, parseRelation, rel } from '../ad/parser.js';
export { between, eq, ge, le, type Relation } from '../ad/relation.js';
export { add, neg, sub, sum } from '../ad/sum.js';
// prettier-ignore
export {
  and, atleast, atmost, exactly, iff, implies, not, or, xor, type Proposition,
} from '../formulations/model/logic.js';

// Using expressions
export { evaluate, rangeOf, type Assignment } from '../ad/evaluate.js';
export { interval, type Interval } from '../ad/interval/arithmetic.js';
export { toLatex, toText, type PrintOptions } from '../ad/print.js';
export { substitute, symbolsOf } from '../ad/traverse.js';

// Derivatives
export { compileBatch, type BatchOptions } from '../ad/batch.js';
export { compileFunctions, type CompileOptions } from '../ad/compile/compile.js';
export type { CompiledFunctions, SparsePattern } from '../ad/compile/functions.js';
export type { Derivatives } from '../ad/derivative-system.js';
export { derivativesAt, type PointDerivatives } from '../ad/derivatives-at.js';
export { derivative, gradient, hessian, hessianVector, jacobian, type Entry } from '../ad/differentiate.js';
export { generateCode, type CodeOptions } from '../ad/standalone.js';

// nerdamer and TensorFlow.js
export { expand, factor, fromNerdamer, simplify, toNerdamer } from '../ad/algebra/algebra.js';
export { compileTensors, tensorOperation, type TensorDerivatives } from '../ad/tensor.js';

// Formulations
export type { FormulationName, FormulationOptions, Reformulation } from '../formulations/formulation.js';
export { reformulate } from './analysis/reformulate.js';

// Writing models, and AMPL
export { readNl, type NlOptions } from './io/nl/read.js';
export { writeNl, writeNlFiles, type NlFiles } from './io/nl/write.js';
export { modelToLatex, type LatexOptions } from './io/write/latex.js';
export { writeLp } from './io/write/lp.js';
export { writeModel, type WriteModelOptions } from './io/write/model-file.js';

// Structure, sensitivity and sweeps
export {
  equilibriumSensitivity,
  type EquilibriumSensitivityOptions,
  type EquilibriumSensitivityResult,
} from './analysis/sensitivity/equilibrium.js';
export type {
  GivenSolution,
  ParameterRange,
  Prediction,
  SensitivityOptions,
  SensitivityResult,
} from './analysis/sensitivity/result.js';
export { sensitivity } from './analysis/sensitivity/sensitivity.js';
export { analyzeStructure } from './analysis/structure/analyze.js';
export type { SpecificationFault } from './analysis/structure/faults.js';
export type { StructureResult } from './analysis/structure/result.js';
export { sweep, type Axes as SweepAxes, type SweepOptions, type SweepRow } from './analysis/sweep.js';

// Phase equilibrium
export type {
  IdealLiquid,
  Liquid,
  Mixture,
  NrtlLiquid,
  PhaseKind,
  Symbolic,
  UniquacLiquid,
  Vapor,
} from '../formulations/thermo/mixture.js';
export { certify } from './analysis/certify/certify.js';
export type { CertifyMethod, CertifyOptions, CertifyResult, EquilibriumPhase } from './analysis/certify/result.js';
export { stability, type StabilityOptions, type StabilityResult } from './analysis/certify/stability.js';
export { phaseDiagram, type DiagramOptions } from './analysis/diagram/diagram.js';
export type { DiagramPhase, PhaseDiagram, TieLine } from './analysis/diagram/types.js';
export { parseMixture } from './io/mixture-file.js';
export { phaseDiagramSvg } from './report/phase-diagram.js';
export type { Certificate } from './verify/certificate.js';
export { verifyCertificate, type Verdict as CertificateVerdict } from './verify/verify.js';

// Mixtures as expressions
export { tangentPlaneModel } from '../formulations/gibbs/tangent-plane.js';
export {
  excessEnergy,
  idealEnergy,
  liquidEnergy,
  liquidParametersAt,
  logActivityCoefficients,
} from '../formulations/thermo/activity.js';
export type { LiquidParameters } from '../formulations/thermo/mixture-parameters.js';

// Global optimization
export { gibbsModel, type GibbsForm, type GibbsModelOptions } from '../formulations/gibbs/gibbs-model.js';
export {
  compareMixture,
  type MixtureCompareOptions,
  type MixtureCompareResult,
} from './analysis/certify/compare-mixture.js';
export { type MixtureRow } from './analysis/certify/mixture-row.js';
export {
  solveBiconvex,
  solveSeparableConcave,
  type BiconvexOptions,
  type SeparableConcaveOptions,
} from './analysis/solve-globally.js';

// Flash and column
export type { ProcessForm } from '../formulations/process/cases.js';
export { column } from './analysis/process/column.js';
export { flash, type FlashOptions } from './analysis/process/flash.js';
export type {
  ColumnResult,
  ColumnSolution,
  ColumnStage,
  FlashPhase,
  FlashResult,
  FlashSolution,
  ProcessOptions,
  ProcessResult,
} from './analysis/process/result.js';
export type { ProcessInput } from './io/process-file/cases.js';
export { processModel, type ProcessModelOptions } from './io/process-file/model.js';
