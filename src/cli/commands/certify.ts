import { Option, type Command } from 'commander';
import { InputError } from '../../../ad/errors.js';
import type { Mixture, PhaseKind } from '../../../formulations/thermo/mixture.js';
import { settingWarnings } from '../../../formulations/thermo/mixture-settings.js';
import { certify } from '../../analysis/certify/certify.js';
import { CERTIFY_METHODS, type CertifyMethod } from '../../analysis/certify/result.js';
import { stability } from '../../analysis/certify/stability.js';
import { writeCertificate } from '../../io/certificate-file.js';
import { checkOutputPath } from '../../io/files.js';
import { loadMixture } from '../../io/mixture-load.js';
import type { LinearBackendName } from '../../solvers/linear/program.js';
import { claimsSolution } from '../../solvers/status.js';
import { addBackendFlag, addSharedFlags, countFlag, listFlag, numberFlag, type SharedFlags } from '../flags.js';
import { equilibriumBlocks, stabilityBlocks } from '../mixture-text.js';
import { exitWith, printResult, warn } from '../output.js';
import { addReportFlag, writeReport, type ReportFlags } from '../report.js';
import { runInTerminal } from '../run.js';

interface Flags extends SharedFlags, ReportFlags {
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
    printResult(flags, { ...data, components: mixture.components }, () => blocks);
  }
  exitWith(output === undefined ? claimsSolution(result.status) : certificate !== undefined);
  if (output !== undefined) {
    if (certificate) writeCertificate(output, certificate);
    else warn(flags, `no certificate was written, since the status is ${result.status}`);
  }
  await writeReport(flags, (pages) => pages.certifyPage(mixture, result, blocks), warnings);
}

async function testStability(mixture: Mixture, flags: Flags, warnings: string[]): Promise<void> {
  const { composition, phase, gap, maxCells } = flags;
  const result = await runInTerminal(flags, (run) => stability(mixture, composition, { ...run, phase, gap, maxCells }));
  const { history, ...data } = result;
  const blocks = stabilityBlocks(mixture, result);
  printResult(flags, { ...data, components: mixture.components }, () => blocks);
  exitWith(result.stable !== null);
  await writeReport(
    flags,
    (pages) => pages.stabilityPage(mixture, composition ?? mixture.feed, result, blocks),
    warnings,
  );
}

export function configure(command: Command): void {
  const impliesStability = { stability: true };
  command
    .argument('<mixture>', 'a mixture file, or - for standard input')
    .addOption(new Option('--method <name>', 'the global method; tangent-plane by default').choices(CERTIFY_METHODS))
    .option('--gap <gap>', 'the gap in G/RT per mole of feed; 1e-9 by default for tangent-plane', numberFlag)
    .option('--certificate <out>', 'write the proof, for "symopt verify"')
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
  addSharedFlags(addBackendFlag(addReportFlag(command))).action(async (path: string, flags: Flags) => {
    const mixture = await loadMixture(path, flags.set);
    checkOutputPath(flags.certificate, path);
    const warnings = settingWarnings(mixture, flags.set?.keys() ?? []);
    warn(flags, ...warnings);
    await (flags.stability ? testStability : findEquilibrium)(mixture, flags, warnings);
  });
}
