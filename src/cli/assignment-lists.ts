import type { Command } from 'commander';

const MODEL_PATH = /\.(ya?ml|json|nl|[cm]?[jt]s)$/i;

function isAssignment(word: string): boolean {
  return /^[^-].*=/.test(word) && !MODEL_PATH.test(word);
}

/**
 * Rewrites `--predict a=1 b=2` as `--predict=a=1 --predict=b=2`. Commander would give such a flag every word up to the
 * next flag, and so the path of the model too.
 */
export function closeAssignmentLists(command: Command, args: readonly string[]): string[] {
  const listFlags = new Set(command.options.filter(({ variadic }) => variadic).map(({ long }) => long));
  let openFlag: string | undefined;
  return args.flatMap((word, i) => {
    if (openFlag !== undefined && isAssignment(word)) return [`${openFlag}=${word}`];
    openFlag = listFlags.has(word) && isAssignment(args[i + 1] ?? '') ? word : undefined;
    return openFlag === undefined ? [word] : [];
  });
}
