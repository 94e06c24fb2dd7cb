import { describe, expect, test } from 'vitest';
import { parsePoints } from '../../src/io/points-file.js';

describe('tables as spreadsheets save them', () => {
  const read = (text) =>
    Object.fromEntries(
      Array.from(parsePoints(text, ['x', 'y'], 'p.csv').columns, ([name, column]) => [name, [...column]]),
    );

  test.each([
    'x,y\n1.5,-2\n3,4',
    '\uFEFFsep=;\r\nx;y\r\n1,5;−2\r\n;\r\n\r\n3;4\r\n',
    'Points of run 3, by x\n\n y \t x \n-2\t1,5\n4\t3',
    '"x","y",\n"1,5","-2",\n"3","4",',
    ',x,y\n0,1.5,-2\n1,3,4',
  ])('%j', (text) => {
    expect(read(text)).toEqual({ x: [1.5, 3], y: [-2, 4] });
  });

  test.each([
    ['x,y\n1,5,2', /p.csv:2: .*more fields than the header/],
    ['x,y\n"1,234",2', /p.csv:2: .*decimal comma or a thousands separator/],
    ['x;y\n1,5;2\n1.234;2', /p.csv:2: .*"1.234" on line 3 has a point/],
    ['x,y\n1,2\n\n3,', /p.csv:4: y is empty/],
    ['x,y\n#DIV/0!,2\n3,4', /p.csv:2: x is "#DIV\/0!"/],
    ['x,y\n# a comment\n####,2', /p.csv:3: x is "####"/],
    ['x,x\n1,2', /two columns/],
    ['1,2\n3,4', /no line names a variable/],
  ])('%j is refused', (text, message) => {
    expect(() => read(text)).toThrow(message);
  });
});
