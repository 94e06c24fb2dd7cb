/** From a model to the text of a model file that reads back to the same model. */
import { Document, isCollection, isMap } from 'yaml';
import type { Expr } from '../../../ad/graph.js';
import { checkChoice, checkOptionKeys } from '../../../ad/option-checks.js';
import { toText } from '../../../ad/print.js';
import { propositionToText } from '../../../formulations/model/logic-syntax.js';
import type { Constraint, Disjunction, ModelData, Term, Variable } from '../../../formulations/model/types.js';
import type {
  DisjunctionsEntry,
  Formula,
  ModelFile,
  RelationsEntry,
  TermEntry,
  VariableEntry,
} from '../model-file/schema.js';
import { isInfinite, pinnedIndicators } from './definitions.js';
import { UNUSABLE_KEY, fileNamingOf, type FileNaming } from './file-names.js';
import { NameTable } from './unique-names.js';
import { checkWritable } from './writable.js';

export interface WriteModelOptions {
  /** `yaml` by default. */
  readonly format?: 'yaml' | 'json';
}

function mapOf<T, V>(items: readonly T[], entry: (item: T, i: number) => [string, V]): Record<string, V> | undefined {
  return items.length > 0 ? Object.fromEntries(items.map(entry)) : undefined;
}

class ModelFileWriter {
  private readonly naming: FileNaming;
  /** Constraints, those of terms too, and complements share one set of names. */
  private readonly constraintNames = new NameTable([UNUSABLE_KEY]);

  constructor(private readonly model: ModelData) {
    this.naming = fileNamingOf(model);
  }

  file(): ModelFile & { format: 1 } {
    const { model, naming } = this;
    const { objective } = model;
    const disjunctions = this.disjunctions(model.disjunctions);
    const rules = model.rules.map(({ proposition }) => propositionToText(proposition, (atom) => this.nameOf(atom)));
    const pins = pinnedIndicators(model).map((indicator) => this.nameOf(indicator));
    return {
      format: 1,
      name: model.name,
      description: model.description,
      parameters: mapOf(model.parameters, ({ symbol, value }) => [this.nameOf(symbol), value]),
      variables: mapOf(model.variables, (variable) => [this.nameOf(variable.symbol), this.variable(variable)]),
      expressions: mapOf(naming.definitions, ({ name, expr }) => [
        name,
        this.formula(expr, this.nameOf(expr) === name),
      ]),
      ...(objective && { [objective.sense]: this.formula(objective.expr) }),
      constraints: mapOf(model.constraints, ({ name, relation }) => [
        this.constraintNames.claim(name.normalize()),
        toText(relation, naming),
      ]),
      complements: mapOf(model.complements, ({ name, a, b }) => [
        this.constraintNames.claim(name.normalize()),
        [this.formula(a), this.formula(b)],
      ]),
      disjunctions,
      logic: rules.length > 0 ? rules : undefined,
      pins: pins.length > 0 ? pins : undefined,
    };
  }

  private nameOf(expr: Expr): string {
    return this.naming.names.get(expr) ?? '';
  }

  private formula(expr: Expr, expandRoot = false): Formula {
    return expr.kind === 'constant' ? expr.value : toText(expr, { names: this.naming.names, expandRoot });
  }

  private variable({ type, lower, upper, start, fixed }: Variable): VariableEntry {
    const limit = (expr?: Expr): Formula | undefined => (expr && !isInfinite(expr) ? this.formula(expr) : undefined);
    return {
      type: type === 'continuous' ? undefined : type,
      lower: limit(lower),
      upper: limit(upper),
      start: limit(start),
      fixed: limit(fixed),
    };
  }

  private disjunctions(disjunctions: readonly Disjunction[]): DisjunctionsEntry | undefined {
    const keyOf = (item: Disjunction | Term): string => this.naming.keys.get(item) ?? item.name;
    return mapOf(disjunctions, (disjunction) => [
      keyOf(disjunction),
      Object.fromEntries(disjunction.terms.map((term) => [keyOf(term), this.term(term)])),
    ]);
  }

  private term(term: Term): TermEntry {
    return {
      when: this.conditions(term, term.when, 'when'),
      constraints: this.conditions(term, term.constraints, 'c'),
      disjunctions: this.disjunctions(term.disjunctions),
    };
  }

  /** A plain list where the reader would give the same names to one. */
  private conditions({ indicator }: Term, conditions: readonly Constraint[], stem: string): RelationsEntry | undefined {
    const [oldPrefix, prefix] = [`${indicator.name}.`, `${this.nameOf(indicator)}.`];
    const keys = conditions.map(({ name }) => {
      const local = name.startsWith(oldPrefix) ? name.slice(oldPrefix.length) : name;
      return this.constraintNames.claim(prefix + local.normalize()).slice(prefix.length);
    });
    const texts = conditions.map(({ relation }) => toText(relation, this.naming));
    if (texts.length > 0 && keys.every((key, i) => key === `${stem}${i + 1}`)) return texts;
    return mapOf(texts, (text, i) => [keys[i], text]);
  }
}

/** Each variable and each complement takes one line. */
function toYaml(file: ModelFile): string {
  const document = new Document(file, { aliasDuplicateObjects: false });
  for (const section of [document.get('variables'), document.get('complements')]) {
    for (const { value } of isMap(section) ? section.items : []) if (isCollection(value)) value.flow = true;
  }
  return document.toString({ lineWidth: 0, flowCollectionPadding: false });
}

/** The model as a model file. A name that such a file cannot hold is changed: x[1] becomes x_1. */
export function writeModel(model: ModelData, options: WriteModelOptions = {}): string {
  checkOptionKeys(options, ['format']);
  checkChoice('format of a model file', options.format, ['yaml', 'json']);
  checkWritable(model);
  const file = new ModelFileWriter(model).file();
  return options.format === 'json' ? `${JSON.stringify(file, null, 2)}\n` : toYaml(file);
}
