/** The `components` of a process file: shipped ones by name or CAS number, and the user's own. */
import { nearestNames } from '../../../ad/errors.js';
import { inSi } from '../../../formulations/process/cases.js';
import {
  COMPONENTS,
  findComponent,
  isCalled,
  type AntoineConstants,
  type Component,
} from '../../../formulations/thermo/components.js';
import type { ComponentEntry, FluidEntry } from './schema.js';
import { at, quantityAt } from './settings.js';
import { findUnit, type Dimension } from '../units.js';
import { pathText, type Path, type SourceDocument } from '../yaml/document.js';

export function readComponents(document: SourceDocument, entries: FluidEntry['components']): Component[] {
  const components = entries.map((entry, i) => {
    const path = ['components', i];
    const component = typeof entry === 'string' ? shipped(document, path, entry) : ownComponent(document, path, entry);
    return { ...component, origin: document.originOf(path) };
  });
  components.forEach(({ name, cas = name }, i) => {
    if (components.slice(0, i).some((earlier) => isCalled(earlier, name) || isCalled(earlier, cas)))
      throw document.error(['components', i], `the component "${name}" is listed twice`, 'Remove one');
  });
  return components;
}

/** The place in `components` of the one that `name` refers to. */
export function indexOfComponent(
  document: SourceDocument,
  path: Path,
  components: readonly Component[],
  name: string,
): number {
  const index = components.findIndex((component) => isCalled(component, name));
  if (index >= 0) return index;
  const names = components.map((component) => component.name).join(', ');
  throw document.error(path, `"${name}" in ${pathText(path)} is not among the components`, `Choose from ${names}`);
}

function shipped(document: SourceDocument, path: Path, name: string): Component {
  const component = findComponent(name);
  if (component) return component;
  const names = COMPONENTS.map((each) => each.name);
  const nearest = nearestNames(name, names, 3);
  const choice =
    nearest.length > 0 ? `The nearest names are ${nearest.join(', ')}` : `The names are ${names.join(', ')}`;
  throw document.error(
    path,
    `there is no component "${name}"`,
    `${choice}; or give its constants as {name, antoine, ...}`,
  );
}

/** An entry with a shipped component's name or CAS number changes only the constants that it gives. */
function ownComponent(document: SourceDocument, path: Path, entry: ComponentEntry): Component {
  const { name, source: _source, Tc, Pc, Tb, HvapTb, antoine, ...plain } = entry;
  if (!name.trim()) throw document.error([...path, 'name'], 'a component has an empty name', 'Give it one');
  const positive = (key: string, given: string | number | undefined, dimension: Dimension): object => {
    if (given === undefined) return {};
    const value = inSi(quantityAt(document, [...path, key], given, dimension));
    if (value > 0) return { [key]: value };
    throw document.error([...path, key], `${key} of "${name}" cannot be ${given}`, 'Give a positive absolute value');
  };
  const [byName, byNumber] = [findComponent(name), findComponent(entry.cas ?? name)];
  if (byName && byNumber && byName !== byNumber)
    throw document.error(
      [...path, 'cas'],
      `the CAS number of ${byName.name} is ${byName.cas}, not ${entry.cas}`,
      'Correct the number or the name',
    );
  const hasOwnPressure = antoine !== undefined || entry.vaporPressureWide !== undefined;
  const component: Component = {
    ...byNumber,
    ...(hasOwnPressure && { antoine: undefined, antoineHigh: undefined, vaporPressureWide: undefined }),
    name: name.trim(),
    ...plain,
    ...positive('Tc', Tc, 'temperature'),
    ...positive('Pc', Pc, 'pressure'),
    ...positive('Tb', Tb, 'temperature'),
    ...positive('HvapTb', HvapTb, 'molar energy'),
    ...(antoine && { antoine: antoineInSi(document, [...path, 'antoine'], antoine) }),
  };
  if ((component.Tb ?? 0) >= (component.Tc ?? Infinity))
    throw document.error(path, `Tb of "${name}" is not below its Tc`, 'Check both values and their units');
  return component;
}

function antoineInSi(
  document: SourceDocument,
  path: Path,
  given: NonNullable<ComponentEntry['antoine']>,
): AntoineConstants {
  const [pressure, temperature] = (['pressure', 'temperature'] as const).map((dimension) =>
    at(document, [...path, `${dimension}Unit`], (what) => findUnit(given[`${dimension}Unit`], [dimension], what)),
  );
  if (pressure.offset !== 0)
    throw document.error([...path, 'pressureUnit'], `${pressure.symbol} is a gauge pressure`, 'Name an absolute unit');
  const toLog10 = given.logarithm === 'ln' ? Math.LOG10E : 1;
  const kelvin = (value?: number): number | undefined =>
    value === undefined ? value : inSi({ value, unit: temperature });
  return {
    A: given.A * toLog10 + Math.log10(pressure.factor),
    B: given.B * toLog10 * temperature.factor,
    C: given.C * temperature.factor - temperature.offset,
    Tmin: kelvin(given.Tmin),
    Tmax: kelvin(given.Tmax),
  };
}
