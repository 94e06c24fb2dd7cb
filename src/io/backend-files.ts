/**
 * Where the linear back-ends find their files: in the installed packages on Node, and beside the bundle in a browser.
 * No specifier is a literal, so a bundler needs no setting to leave them alone.
 */

const IS_NODE = globalThis.process?.versions?.node !== undefined;

function importUnbundled<Module>(specifier: string): Promise<Module> {
  return import(/* @vite-ignore */ /* webpackIgnore: true */ specifier);
}

function besideBundle(file: string): string {
  return new URL(file, import.meta.url).href;
}

/** The package's loader imports Node's modules, which a bundler for the browser cannot resolve. */
export function importHighs(): Promise<typeof import('highs')> {
  return importUnbundled(IS_NODE ? 'highs' : besideBundle('highs.mjs'));
}

export async function readGlpkBinary(): Promise<BufferSource> {
  if (!IS_NODE) return fetchBinary(besideBundle('glpk.wasm'));
  const { createRequire } = await importUnbundled<{ createRequire(url: string): { resolve(id: string): string } }>(
    'node:module',
  );
  const { readFileSync } = await importUnbundled<{ readFileSync(path: string): BufferSource }>('node:fs');
  const wrapper = createRequire(import.meta.url).resolve('glpk.js/node');
  return readFileSync(wrapper.replace(/js$/, 'wasm'));
}

async function fetchBinary(url: string): Promise<BufferSource> {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`${response.url} answered ${response.status}`);
  return response.arrayBuffer();
}
