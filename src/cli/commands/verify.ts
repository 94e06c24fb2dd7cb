import { isDeepStrictEqual } from 'node:util';
import type { Command } from 'commander';
import { readCertificate } from '../../io/certificate-file.js';
import type { Facts } from '../../report/blocks.js';
import { quote, type Certificate } from '../../verify/certificate.js';
import { invalid, verifyCertificate, type Verdict } from '../../verify/verify.js';
import { FileOption } from '../file-flags.js';
import { numberFlag } from '../flag-values.js';
import { addFlags, refuseFlags, type SharedFlags } from '../flags.js';
import { exitWith, printResult } from '../output.js';

interface Flags extends SharedFlags {
  readonly gap?: number;
  readonly mixture?: string;
}

/** The keys of a mixture that have no part in its problem. */
const LABELS = ['format', 'name', 'description'];

/** A key in which the certificate's mixture differs from the one in the file. */
async function differingKey({ mixture }: Certificate, path: string, set: Flags['set']): Promise<string | undefined> {
  const { loadMixture } = await import('../../io/load-mixture.js');
  // A trip through JSON turns -0 into 0 on both sides.
  const [ours, theirs] = JSON.parse(
    JSON.stringify([await loadMixture(path, { set: Object.fromEntries(set ?? []) }), mixture]),
  ) as Record<string, unknown>[];
  return Object.keys({ ...ours, ...theirs }).find(
    (key) => !LABELS.includes(key) && !isDeepStrictEqual(ours[key], theirs[key]),
  );
}

async function judge(certificate: unknown, { gap = Infinity, mixture, set }: Flags): Promise<Verdict> {
  const verdict = verifyCertificate(certificate);
  if (!verdict.valid) return verdict;
  if (verdict.gap > gap) return invalid(`the certificate claims a gap of ${verdict.gap}, wider than ${gap}`);
  const key = mixture === undefined ? undefined : await differingKey(certificate as Certificate, mixture, set);
  return key === undefined ? verdict : invalid(`the certificate is for another mixture: it differs in ${quote(key)}`);
}

function factsOf({ valid, reason, objective, bound, gap }: Verdict): Facts['facts'] {
  if (!valid) return { certificate: 'INVALID', reason };
  return {
    certificate: 'valid',
    objective: `${objective} (its state meets the balances, and has at most this G/RT)`,
    bound: `${bound} (no state of its mixture has less)`,
    gap: `at most ${gap} per mole of feed`,
  };
}

async function runVerify(path: string, flags: Flags, command: Command): Promise<void> {
  if (flags.mixture === undefined) refuseFlags(command, ['set'], 'a certificate without --mixture');
  const verdict = await judge(await readCertificate(path), flags);
  printResult(flags, verdict, [{ facts: factsOf(verdict) }]);
  exitWith(verdict.valid);
}

export function configure(command: Command): void {
  command
    .argument('<certificate>', 'a file from "symopt certify --certificate", or - for standard input')
    .addOption(new FileOption('input', '--mixture <file>', 'also demand that the proof is about this mixture'))
    .option('--gap <gap>', 'also demand a gap of at most this per mole of feed', numberFlag);
  addFlags(command, ['set'], { set: 'change the mixture of --mixture, as "symopt certify --set" did' }).action(
    runVerify,
  );
}
