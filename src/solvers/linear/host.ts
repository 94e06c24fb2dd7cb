/** Where the back-ends find their files. No specifier is a literal, so a bundler needs no setting to leave them alone. */

export const IS_NODE = globalThis.process?.versions?.node !== undefined;

export function importUnbundled<Module>(specifier: string): Promise<Module> {
  return import(/* @vite-ignore */ /* webpackIgnore: true */ specifier);
}

export function besideBundle(file: string): string {
  return new URL(file, import.meta.url).href;
}
