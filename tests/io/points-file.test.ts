import { expect, test } from 'vitest';
import { parsePoints } from '../../src/io/points-file.js';

const columnX = (text) => [...parsePoints(text, ['x', 'y'], 'p.csv').columns.get('x')];

test.each([
  ['x,note\n1,"two\nlines"\n2,5" pipe', [1, 2]],
  ['x;y\n1.250;0.5', [1.25]],
  ['x;y\n1,250;980', [1.25]],
  ['x\n1.250\n980', [1.25, 980]],
])('%j is read', (text, values) => {
  expect(columnX(text)).toEqual(values);
});

test.each([
  ['x,note\n1,"5 inch\n2,b\n3,c', /p.csv:2: a quotation mark is not closed/],
  ['x,note\n1,a\n2,"b" c\n3,"d"', /p.csv:3: a quotation mark is not closed/],
  ['x,note\n1,"two\nlines"\nn/a,c', /p.csv:4: x is "n\/a"/],
  ['x;y\n980;1.250', /p.csv:2: "1.250" may have a decimal point or a thousands separator/],
  ['x;y\n1.234,5;2', /both a comma and a point/],
  ['\n \n', /the file is empty/],
])('%j is refused', (text, message) => {
  expect(() => columnX(text)).toThrow(message);
});

test('the limit on lines', () => {
  expect(() => columnX(`x${'\n1'.repeat(2_000_000)}`)).toThrow(/more than 2000000 lines/);
});
