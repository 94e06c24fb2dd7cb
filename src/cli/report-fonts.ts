import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

/** Those that typeset models use. MathML would need no fonts, but it looks right only where a math font is installed. */
const FONTS = /fonts\/KaTeX_(Main-Regular|Main-Italic|Math-Italic|AMS-Regular|Size\d-Regular)\.woff2/;
const NOTICE = '/* KaTeX and its fonts: MIT License, Copyright (c) 2013-2020 Khan Academy and other contributors */\n';

/** KaTeX's style sheet, with the fonts inside it. */
export function mathStyle(): string {
  const path = createRequire(import.meta.url).resolve('katex/dist/katex.min.css');
  const inlined = readFileSync(path, 'utf8').replace(/@font-face\{[^}]*\}/g, (face) => {
    const file = FONTS.exec(face)?.[0];
    if (file === undefined) return '';
    return face.replace(
      /src:[^;}]*/,
      `src:url(data:font/woff2;base64,${readFileSync(join(dirname(path), file), 'base64')})`,
    );
  });
  return NOTICE + inlined;
}
