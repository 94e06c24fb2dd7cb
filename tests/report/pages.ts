import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseHTML } from 'linkedom';
import { scratchFile, scratchFolder, symopt } from '../support/cli.js';

/** Runs a command with --report, and reads the page. */
export async function reportOf(...args) {
  const path = join(scratchFolder(), 'report.html');
  const run = await symopt(...args, '--report', path);
  if (run.stderr.includes('error:')) throw new Error(run.stderr);
  const source = readFileSync(path, 'utf8');
  const { document } = parseHTML(source);
  const all = (selector, within = document) => [...within.querySelectorAll(selector)];
  const texts = (selector, within = document) => all(selector, within).map((node) => node.textContent);
  const figure = (title) => all('figure').find((each) => each.querySelector('h3').textContent.startsWith(title));
  return { ...run, path, source, all, texts, figure, figures: texts('figure > h3') };
}

export const dataFile = (data) => scratchFile('case.json', JSON.stringify(data));

export const HOSTILE = `</title></style></svg><img src=x onerror=alert(1)>"'&lt; $&\\href{x}{y} {%`;

export const hostileModel = () =>
  dataFile({
    name: HOSTILE,
    description: `<script>alert(1)</script>${HOSTILE}`,
    parameters: { constructor: 2, Größe_α: 1 },
    variables: { 流量: { lower: 0, upper: 9 }, red: { lower: 0, upper: 9 } },
    constraints: { toString: '流量 + red = constructor', valueOf: '流量 = Größe_α * red' },
  });

export const hostileMixture = (size) =>
  dataFile({
    name: HOSTILE,
    components: [HOSTILE, '<b>bold</b>', 'red', '__proto__'].slice(0, size),
    feed: Array(size).fill(1),
    liquid: {
      model: 'nrtl',
      alpha: 0.2,
      tau: Array.from({ length: size }, (_, i) => Array.from({ length: size }, (_, j) => (i + j === 1 ? 3 : 0))),
    },
  });
