import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/** The path of a file that ships with the package, from the source and from the bundle alike. */
export function packagePath(relative: string): string {
  let folder = new URL('.', import.meta.url);
  while (!existsSync(new URL('package.json', folder)) && folder.pathname !== '/') folder = new URL('..', folder);
  return fileURLToPath(new URL(relative, folder));
}
