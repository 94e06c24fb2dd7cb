/**
 * GLPK's C functions, called straight in the WebAssembly binary of glpk.js. The package's JavaScript wrapper hides
 * return codes, tolerances and the log, is asynchronous in a browser, and can only search a tree after the presolver,
 * which accepts errors of 1e-3. Indices count from 1.
 */
export interface GlpkModule {
  readonly memory: WebAssembly.Memory;
  initialize(): void;
  glp_create_prob(): number;
  glp_delete_prob(problem: number): void;
  glp_add_rows(problem: number, count: number): number;
  glp_add_cols(problem: number, count: number): number;
  glp_set_row_bnds(problem: number, i: number, kind: number, lower: number, upper: number): void;
  glp_set_col_bnds(problem: number, j: number, kind: number, lower: number, upper: number): void;
  glp_set_col_kind(problem: number, j: number, kind: number): void;
  glp_set_obj_coef(problem: number, j: number, cost: number): void;
  glp_load_matrix(problem: number, count: number, rows: number, columns: number, entries: number): void;
  glp_simplex(problem: number, parameters: number): number;
  glp_get_status(problem: number): number;
  glp_get_col_prim(problem: number, j: number): number;
  glp_get_row_dual(problem: number, i: number): number;
  glp_mip_status(problem: number): number;
  glp_mip_obj_val(problem: number): number;
  glp_mip_col_val(problem: number, j: number): number;
  /** Allocates a glp_smcp. */
  get_glp_smcp(iterationLimit: number, messageLevel: number, milliseconds: number, presolve: number): number;
  /** Calls glp_intopt. */
  solve_mip(problem: number, messageLevel: number, milliseconds: number, presolve: number, gap: number): number;
  malloc(bytes: number): number;
  free(address: number): void;
}

/** The binary's minified names. They belong to one build, so package.json pins glpk.js exactly. */
const EXPORT_NAMES: Record<keyof GlpkModule, string> = {
  memory: 'l',
  initialize: 'm',
  glp_create_prob: 'o',
  glp_delete_prob: 'A',
  glp_add_rows: 'r',
  glp_add_cols: 's',
  glp_set_row_bnds: 'v',
  glp_set_col_bnds: 'w',
  glp_set_col_kind: 'O',
  glp_set_obj_coef: 'x',
  glp_load_matrix: 'y',
  glp_simplex: 'I',
  glp_get_status: 'J',
  glp_get_col_prim: 'N',
  glp_get_row_dual: 'M',
  glp_mip_status: 'R',
  glp_mip_obj_val: 'S',
  glp_mip_col_val: 'U',
  get_glp_smcp: 'W',
  solve_mip: '$',
  malloc: 'X',
  free: 'Y',
};

/** Constants of glpk.h. */
export const GLP = {
  FR: 1,
  LO: 2,
  UP: 3,
  DB: 4,
  FX: 5,
  IV: 2,
  MSG_ON: 2,
  PRIMAL: 1,
  DUALP: 2,
  FEAS: 2,
  NOFEAS: 4,
  OPT: 5,
  UNBND: 6,
  ETMLIM: 9,
  EMIPGAP: 14,
} as const;

/** Byte offsets in glp_smcp: `meth`, and `tol_bnd`, which `tol_dj` and `tol_piv` follow. */
export const SIMPLEX_PARAMETER = { method: 4, tolerances: 16 } as const;

const PAGE_BYTES = 65536;
const NOT_SUPPORTED = -52;

export interface GlpkHost {
  /** Takes the terminal output. */
  print(text: string): void;
  /** The clock, in milliseconds since 1970. */
  now(): number;
}

/** A new instance, which throws a RuntimeError when an assertion fails. */
export function instantiateGlpk(binary: WebAssembly.Module, { print, now }: GlpkHost): GlpkModule {
  const decoder = new TextDecoder();
  const abort = (): never => {
    throw new WebAssembly.RuntimeError('GLPK aborted');
  };
  const resizeHeap = (bytes: number): number => {
    const size = glpk.memory.buffer.byteLength;
    try {
      glpk.memory.grow(Math.ceil(Math.max((bytes >>> 0) - size, size / 4) / PAGE_BYTES));
      return 1;
    } catch {
      return 0;
    }
  };
  /** WASI's fd_write: `count` pairs of address and length. */
  const write = (_file: number, pieces: number, count: number, written: number): number => {
    const { buffer } = glpk.memory;
    const words = new Uint32Array(buffer, pieces, 2 * count);
    let text = '';
    for (let k = 0; k < 2 * count; k += 2) text += decoder.decode(new Uint8Array(buffer, words[k], words[k + 1]));
    new Uint32Array(buffer, written, 1)[0] = words.reduce((sum, word, k) => sum + (k % 2) * word, 0);
    print(text);
    return 0;
  };
  const fileCalls = Object.fromEntries(['b', 'd', 'e', 'f', 'g', 'h'].map((name) => [name, () => NOT_SUPPORTED]));
  const { exports } = new WebAssembly.Instance(binary, {
    a: { ...fileCalls, a: abort, c: write, i: now, j: resizeHeap, k: abort },
  });
  const glpk = Object.fromEntries(
    Object.entries(EXPORT_NAMES).map(([name, short]) => [name, exports[short]]),
  ) as unknown as GlpkModule;
  glpk.initialize();
  return glpk;
}
