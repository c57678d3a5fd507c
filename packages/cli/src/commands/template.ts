import { templateChart } from '@nx-manifests/render';
import { Option } from 'commander';
import { printResult, printWarning } from '../terminal/print';
import {
  addValueOptions,
  examples,
  listOption,
  repeatable,
  type CommandDefinition,
  type ValueFlags,
} from './command';

interface TemplateFlags extends ValueFlags {
  namespace?: string;
  kubeVersion?: string;
  apiVersions?: string[];
  includeCrds?: boolean;
  skipTests?: boolean;
  hooks: boolean;
  showOnly?: string[];
  isUpgrade?: boolean;
  skipSchemaValidation?: boolean;
  outputDir?: string;
  releaseName?: boolean;
}

/** Scripts pass these to `helm template`, where they do not change what is printed. */
const FLAGS_WITHOUT_EFFECT = [
  '--create-namespace',
  '--debug',
  '--devel',
  '--disable-openapi-validation',
  '--hide-notes',
  '--render-subchart-notes',
  '--skip-crds',
];

export const templateCommand: CommandDefinition = (program) => {
  const command = program
    .command('template')
    .description('render one chart, with the same flags and bytes as helm template')
    .usage('[options] [name] <chart>')
    .argument('<name>', 'the release name (default: release-name)')
    .argument('[chart]', "a chart's folder or archive");
  for (const flag of FLAGS_WITHOUT_EFFECT) command.addOption(new Option(flag).hideHelp());
  addValueOptions(command)
    .option('-n, --namespace <name>', 'the release namespace')
    .option('--kube-version <version>', 'the version in .Capabilities.KubeVersion')
    .addOption(
      listOption('-a, --api-versions <version>', 'an addition to .Capabilities.APIVersions (repeatable)'),
    )
    .option('--include-crds', 'also print the files in crds/')
    .option('--skip-tests', 'leave out test hooks')
    .option('--no-hooks', 'leave out all hooks')
    .addOption(repeatable('-s, --show-only <template>', 'print only this template (repeatable)'))
    .option('--is-upgrade', 'set .Release.IsUpgrade instead of .Release.IsInstall')
    .option('--skip-schema-validation', 'do not check values.schema.json')
    .option('--output-dir <folder>', 'write one file for each template instead of printing')
    .option('--release-name', "with --output-dir, write into a folder of the release's name")
    .addHelpText(
      'after',
      examples('template web ./apps/web -f prod.yaml', 'template ./chart -s templates/service.yaml'),
    )
    .action((first: string, second: string | undefined, flags: TemplateFlags) => {
      const releaseName = second === undefined ? 'release-name' : first;
      const { outputDir } = flags;
      const output = templateChart({
        ...flags,
        chart: second ?? first,
        releaseName,
        namespace: flags.namespace || process.env['HELM_NAMESPACE'] || 'default',
        valuesFiles: flags.values,
        noHooks: !flags.hooks,
        outputDirectory:
          outputDir && flags.releaseName ? `${outputDir}/${releaseName}` : outputDir || undefined,
        onWarning: printWarning,
      });
      printResult(output, 'latin1');
    });
};
