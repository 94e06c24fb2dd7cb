import { InputError, type Origin } from '../../../ad/errors.js';
import type { Operand } from '../../../ad/graph.js';
import { evaluate } from '../../../ad/evaluate.js';
import { parseRelation } from '../../../ad/parser.js';
import type { Relation } from '../../../ad/relation.js';
import { symbolsOf } from '../../../ad/traverse.js';
import type { ModelBuilder, Relations, TermOptions } from '../../../formulations/model/builder.js';
import { parseProposition } from '../../../formulations/model/logic-syntax.js';
import { Model } from '../../../formulations/model/model.js';
import { validateModel } from '../../../formulations/model/validate.js';
import { checkKind } from '../file-kind.js';
import { SourceDocument } from '../yaml/document.js';
import { checkDashes } from './dashes.js';
import { FileNames, type Site } from './names.js';
import { modelFileSchema } from './schema.js';
import type { BlockEntry, DisjunctionsEntry, Formula, RelationsEntry, TermEntry } from './schema.js';

/** The model itself or one of its submodels. */
interface Block {
  readonly entry: BlockEntry;
  readonly site: Site;
  readonly builder: ModelBuilder;
}

const INFINITY = /^([-+−]?)\s*(\.?inf|infinity|∞)$/i;

function within({ path, prefix }: Site, ...keys: PropertyKey[]): Site {
  return { path: [...path, ...keys], prefix };
}

/** The entries of a section, each with its site. */
function entriesOf<T>(
  section: Record<string, T> | T[] | null | undefined,
  site: Site,
  key: string,
): [string, T, Site][] {
  return Object.entries(section ?? {}).map(([name, value], i) => [
    name,
    value,
    within(site, key, Array.isArray(section) ? i : name),
  ]);
}

/** A lone text counts as a list of one. */
function textsOf(section: RelationsEntry | undefined, site: Site, key: string): [string, string, Site][] {
  return typeof section === 'string' ? [['0', section, within(site, key)]] : entriesOf(section, site, key);
}

function hasNames(section: RelationsEntry | undefined): boolean {
  return typeof section === 'object' && !Array.isArray(section);
}

function blocksOf(block: Block): Block[] {
  const inner = entriesOf(block.entry.submodels, block.site, 'submodels').flatMap(([name, entry, { path, prefix }]) =>
    block.builder.submodel(name, (builder) =>
      blocksOf({ entry, builder, site: { path, prefix: `${prefix}${name}.` } }),
    ),
  );
  return [block, ...inner];
}

class ModelReader {
  private readonly names: FileNames;

  constructor(
    private readonly model: Model,
    private readonly document: SourceDocument,
  ) {
    this.names = new FileNames(model, document);
  }

  /** All names are declared first, so that the order of a file's sections does not matter. */
  read(entry: BlockEntry): void {
    const blocks = blocksOf({ entry, site: { path: [], prefix: '' }, builder: this.model });
    for (const block of blocks) this.declare(block);
    this.names.defineExpressions();
    for (const block of blocks) this.setValues(block);
    for (const block of blocks) this.addStatements(block);
  }

  setObjective(sense: 'minimize' | 'maximize', formula?: Formula): void {
    if (formula === undefined) return;
    if (this.model.objective)
      throw this.document.error([sense], 'the model has both minimize and maximize', 'Keep one');
    this.model[sense](this.names.expression(formula, { path: [sense], prefix: '' }), this.document.originOf([sense]));
  }

  pin(term: string, index: number): void {
    const earlier = new Map(this.model.pins);
    try {
      this.model.pin(term);
    } catch (error) {
      throw error instanceof InputError ? this.document.error(['pins', index], error.reason, error.remedy) : error;
    }
    const [clash] = [...earlier].find(([disjunction, chosen]) => this.model.pins.get(disjunction) !== chosen) ?? [];
    if (clash) throw this.document.error(['pins', index], `two terms of ${clash} are pinned`, 'Keep one');
  }

  private originOf({ path }: Site): Origin {
    return this.document.originOf(path);
  }

  private declare({ entry, site, builder }: Block): void {
    for (const [name, , at] of entriesOf(entry.parameters, site, 'parameters'))
      builder.parameter(name, 0, this.originOf(at));
    for (const [name, , at] of entriesOf(entry.variables, site, 'variables'))
      builder.variable(name, { origin: this.originOf(at) });
    for (const [name, formula, at] of entriesOf(entry.expressions, site, 'expressions')) {
      this.names.announceExpression(site.prefix + name, formula, at);
    }
    const announceTerms = (disjunctions?: DisjunctionsEntry): void => {
      for (const [disjunction, terms] of Object.entries(disjunctions ?? {})) {
        for (const [name, term] of Object.entries(terms)) {
          this.names.announceTerm(`${site.prefix}${disjunction}.${name}`);
          announceTerms(term?.disjunctions);
        }
      }
    };
    announceTerms(entry.disjunctions);
  }

  private setValues({ entry, site }: Block): void {
    for (const [name, formula, at] of entriesOf(entry.parameters, site, 'parameters')) {
      this.model.set(site.prefix + name, this.parameterValue(name, formula, at));
    }
    for (const [name, variable, at] of entriesOf(entry.variables, site, 'variables')) {
      const [lower, upper, start, fixed] = (['lower', 'upper', 'start', 'fixed'] as const).map((key) =>
        this.limit(variable?.[key], within(at, key)),
      );
      this.model.update(site.prefix + name, { type: variable?.type ?? undefined, lower, upper, start, fixed });
    }
  }

  private parameterValue(name: string, formula: Formula, site: Site): number {
    const expr = this.names.expression(formula, site);
    const [used] = symbolsOf(expr);
    if (used)
      throw this.document.error(
        site.path,
        `the parameter ${name} depends on ${used}`,
        'Give a number, or move it to expressions',
      );
    const value = evaluate(expr);
    if (Number.isFinite(value)) return value;
    throw this.document.error(site.path, `the parameter ${name} is ${value}`, 'Give a finite number');
  }

  private limit(formula: Formula | null | undefined, site: Site): Operand | undefined {
    if (formula === null || formula === undefined) return undefined;
    const [, sign, word] = INFINITY.exec(String(formula)) ?? [];
    if (word !== undefined && !this.model.has(word)) return sign === '' || sign === '+' ? Infinity : -Infinity;
    return this.names.expression(formula, site);
  }

  private addStatements({ entry, site, builder }: Block): void {
    for (const [name, text, at] of textsOf(entry.constraints, site, 'constraints')) {
      const relation = this.relation(text, at);
      builder.constraint(hasNames(entry.constraints) ? name : undefined, relation, relation.origin);
    }
    for (const [name, pair, at] of entriesOf(entry.complements, site, 'complements')) {
      const [a, b] = pair.map((formula, i) => this.names.expression(formula, within(at, i)));
      builder.complement(name, a, b, this.originOf(at));
    }
    for (const [name, terms, at] of entriesOf(entry.disjunctions, site, 'disjunctions')) {
      builder.disjunction(name, this.terms(name, terms, at), this.originOf(at));
    }
    for (const [, text, at] of textsOf(entry.logic, site, 'logic')) {
      builder.logic(parseProposition(text, this.names.scopeAt(at)), this.originOf(at));
    }
  }

  private relation(text: string, site: Site): Relation & { origin: Origin } {
    checkDashes(this.document, site.path);
    return { ...parseRelation(text, this.names.scopeAt(site)), origin: this.originOf(site) };
  }

  private relations(section: RelationsEntry | undefined, site: Site, key: string): Relations {
    const entries = textsOf(section, site, key).map(([name, text, at]) => [name, this.relation(text, at)] as const);
    return hasNames(section) ? Object.fromEntries(entries) : entries.map(([, relation]) => relation);
  }

  private terms(disjunction: string, terms: Record<string, TermEntry | null>, site: Site): Record<string, TermOptions> {
    if (Object.keys(terms).length === 0)
      throw this.document.error(site.path, `the disjunction ${disjunction} has no terms`, 'Give it its alternatives');
    return Object.fromEntries(
      Object.entries(terms).map(([name, term]) => {
        const at = within(site, name);
        const nested = entriesOf(term?.disjunctions, at, 'disjunctions');
        const options: TermOptions = {
          when: this.relations(term?.when, at, 'when'),
          constraints: this.relations(term?.constraints, at, 'constraints'),
          disjunctions: Object.fromEntries(
            nested.map(([inner, innerTerms, place]) => [inner, this.terms(inner, innerTerms, place)]),
          ),
          origin: this.originOf(at),
        };
        return [name, options];
      }),
    );
  }
}

export function modelOfDocument(document: SourceDocument): Model {
  checkKind(document, 'model');
  const file = document.parse(modelFileSchema);
  const model = new Model({ name: file.name ?? undefined, description: file.description ?? undefined });
  const reader = new ModelReader(model, document);
  reader.read(file);
  reader.setObjective('minimize', file.minimize);
  reader.setObjective('maximize', file.maximize);
  file.pins?.forEach((term, index) => reader.pin(term, index));
  if (model.variables.length === 0 && model.disjunctions.length === 0) {
    throw document.error([], 'the model has no variables', 'Declare them under "variables:"');
  }
  validateModel(model);
  return model;
}

/** Reads the text of a model file, YAML or JSON. `file` names it in messages. */
export function parseModel(text: string, file?: string): Model {
  return modelOfDocument(new SourceDocument(text, file));
}
