import { Option, type Command } from 'commander';
import { InputError } from '../../../ad/errors.js';
import type { Mixture, PhaseKind } from '../../../formulations/thermo/mixture.js';
import { certify } from '../../analysis/certify/certify.js';
import { CERTIFY_METHODS, type CertifyMethod } from '../../analysis/certify/result.js';
import { stability } from '../../analysis/certify/stability.js';
import { writeCertificate } from '../../io/certificate-file.js';
import { loadDocument } from '../../io/load-document.js';
import { equilibriumBlocks, stabilityBlocks } from '../../report/results/equilibrium.js';
import type { LinearBackendName } from '../../solvers/linear/program.js';
import { claimsSolution } from '../../solvers/status.js';
import { FileOption } from '../file-flags.js';
import { countFlag, listFlag, numberFlag } from '../flag-values.js';
import { addFlags, MIXTURE_SETTINGS, type SharedFlags } from '../flags.js';
import { mixtureOf } from '../mixture-input.js';
import { exitWith, printResult, warn } from '../output.js';
import { writeReport } from '../report.js';
import { runInTerminal } from '../run.js';

interface Flags extends SharedFlags {
  readonly method?: CertifyMethod;
  readonly gap?: number;
  readonly lp?: LinearBackendName;
  readonly maxCells?: number;
  readonly certificate?: string;
  readonly stability?: boolean;
  readonly composition?: number[];
  readonly phase?: PhaseKind;
}

async function findEquilibrium(mixture: Mixture, flags: Flags, warnings: string[]): Promise<void> {
  const { method, gap, maxCells, lp, certificate: output } = flags;
  if (output !== undefined && method !== undefined && method !== 'tangent-plane') {
    throw new InputError(`${method} gives no certificate`, 'Leave out --method or --certificate');
  }
  const result = await runInTerminal(flags, (run) => certify(mixture, { ...run, method, gap, maxCells, lp }));
  const { certificate, history, ...data } = result;
  const blocks = equilibriumBlocks(mixture, result);
  if (output !== '-' || !certificate) {
    printResult(flags, { ...data, components: mixture.components }, blocks);
  }
  exitWith(output === undefined ? claimsSolution(result.status) : certificate !== undefined);
  if (output !== undefined) {
    if (certificate) writeCertificate(output, certificate);
    else warn(flags, [`no certificate was written, since the status is ${result.status}`]);
  }
  await writeReport(flags, (pages) => pages.certifyPage(mixture, result, blocks), warnings);
}

async function testStability(mixture: Mixture, flags: Flags, warnings: string[]): Promise<void> {
  const { composition, phase, gap, maxCells } = flags;
  const result = await runInTerminal(flags, (run) => stability(mixture, composition, { ...run, phase, gap, maxCells }));
  const { history, ...data } = result;
  const blocks = stabilityBlocks(mixture, result);
  printResult(flags, { ...data, components: mixture.components }, blocks);
  exitWith(result.stable !== null);
  await writeReport(
    flags,
    (pages) => pages.stabilityPage(mixture, composition ?? mixture.feed, result, blocks),
    warnings,
  );
}

async function runCertify(path: string, flags: Flags): Promise<void> {
  const { mixture, warnings } = mixtureOf(await loadDocument(path), flags);
  await (flags.stability ? testStability : findEquilibrium)(mixture, flags, warnings);
}

export function configure(command: Command): void {
  const impliesStability = { stability: true };
  command
    .argument('<mixture>', 'a mixture file, or - for standard input')
    .addOption(new Option('--method <name>', 'the global method; tangent-plane by default').choices(CERTIFY_METHODS))
    .option('--max-cells <count>', 'stop after this many cells; a million by default', countFlag)
    .addOption(
      new Option('--stability', 'only test whether one phase would split').conflicts(['method', 'certificate']),
    )
    .addOption(
      new Option('--composition <amounts>', 'the phase to test, with commas between; the feed by default')
        .argParser((text) => listFlag(text).map(numberFlag))
        .implies(impliesStability),
    )
    .addOption(
      new Option('--phase <kind>', 'the kind of phase to test; by default the one with less energy')
        .choices(['liquid', 'vapor'])
        .implies(impliesStability),
    );
  addFlags(command, ['set', 'lp', 'gap', 'timeLimit', 'report'], {
    set: MIXTURE_SETTINGS,
    lp: 'the LP back-end of gop and falk-soland; GLPK by default',
    gap: 'the gap in G/RT per mole of feed; 1e-9 by default for tangent-plane',
  })
    .addOption(
      new FileOption('extra', '--certificate <file>', 'write the proof, for "symopt verify"; - is standard output'),
    )
    .action(runCertify);
}
