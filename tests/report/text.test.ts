import { expect, test } from 'vitest';
import { toJson } from '../../src/cli/output.js';
import { formatCsv } from '../../src/report/csv.js';
import { blocksText } from '../../src/report/text.js';

const green = (status) => `\x1b[32m${status}\x1b[39m`;

test('columns line up around colour, wide letters and line ends, and only a status is painted', () => {
  const rows = [
    ['流量', 'solved', 1.5],
    ['a\nb', 'no', 100],
    ['solved', '\x1b[31m', null],
  ];
  expect(blocksText([{ header: ['name', 'status', 'x'], rows }], green).split('\n')).toEqual([
    'name    status    x',
    '------  ------  ---',
    `流量    ${green('solved')}  1.5`,
    'a b     no      100',
    'solved  \uFFFD[31m     -',
  ]);
});

test('JSON keeps control characters, escaped', () => {
  expect(toJson('\x1b\x9b')).toBe('"\\u001b\\u009b"');
});

test('CSV defuses formulas and escape codes in names, and leaves negative numbers alone', () => {
  expect(formatCsv([['=1+1', '@a\nb', -2, '\x1b[2J']])).toBe(`"'=1+1","'@a\nb",-2,\uFFFD[2J\n`);
});
