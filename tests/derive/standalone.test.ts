import { execFileSync, spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { generateCode, expr, symbol } from '../../src/index.js';
import { scratchFile } from '../support/cli.js';

describe('stand-alone code', () => {
  const [x, y, p] = [symbol('x"*/\n</script>é'), symbol('y'), symbol('p')];
  const code = (language) =>
    generateCode([expr`${p} * ${x}^2 / ${y} + 1 / 3`, expr`max(${x}, ${y}) * 2`], [x, y], {
      language,
      parameters: new Map([[p, 3]]),
    });
  const expected = [3 + 1 / 3, 8, 3, -0.75, 0, 2, 1.5, -0.75, 0.375];

  test('in JavaScript', async () => {
    const module = await import(`data:text/javascript;base64,${Buffer.from(code('js')).toString('base64')}`);
    expect(module.variables[0]).toBe(x.name);
    expect(Object.values(module.derivatives([2, 4])).flatMap((array) => [...array])).toEqual(expected);
  });

  test('in C', ({ skip }) => {
    skip(spawnSync('cc', ['--version']).status !== 0, 'there is no C compiler');
    const main = `#include <stdio.h>
      int main(void) {
        double out[9];
        derivatives((double[]){2, 4}, default_parameters, (double[]){1, 1}, out, out + 2, out + 6);
        for (int i = 0; i < 9; i++) printf("%.17g ", out[i]);
      }`;
    const source = scratchFile('derivatives.c', code('c') + main);
    execFileSync('cc', ['-std=c99', '-Wall', '-Wextra', '-Werror', source, '-o', `${source}.out`, '-lm']);
    expect(
      String(execFileSync(`${source}.out`))
        .trim()
        .split(' ')
        .map(Number),
    ).toEqual(expected);
  });
});
