import { Command } from 'commander';
import { describeParameters } from '../../dataseries/describe-parameters.js';
import type { SeriesInfo } from '../../dataseries/series-access.js';
import { searchSeries } from '../../dataseries/series-index.js';
import { Model } from '../../model/model.js';
import { loadPlugins } from '../../node/plugins.js';
import { wrap, wrapIndented } from '../../report/text/wrap.js';
import { pluginOption } from '../settings-options.js';
import { print } from '../terminal.js';

const EXAMPLES = `
Examples:
  adaptive-market series                       every series
  adaptive-market series drawdown              those that mention a word
  adaptive-market series forecast.accuracy     one series, with its parameters
  adaptive-market run spy.csv --export out.csv \\
    --series forecast.accuracy:period.bars=250`;

function formatList(found: readonly SeriesInfo[]): string {
  return found.map(({ name, description }) => `${name}\n${wrapIndented(`    ${description}`, 4)}`).join('\n');
}

function formatDetails(info: SeriesInfo): string {
  const history = info.recomputable ? 'history on demand' : 'history from subscription onward';
  const parameters = describeParameters(info).map(({ name, type, byDefault, description }) =>
    wrapIndented(`\n  ${name}: ${type}${byDefault && ` (default: ${byDefault})`}\n      ${description}`, 6),
  );
  const facts = `Kind: ${info.kind}; unit: ${info.unit}; ${history}.`;
  return `${wrap(`${info.name}\n${info.description}\n${facts}`)}\n\nParameters:${parameters.join('') || ' none'}`;
}

export function seriesCommand(): Command {
  return new Command('series')
    .description('List the data series that a model can give and export.')
    .argument('[search]', 'A series name, or a word to look for.')
    .option('--json', 'Print JSON, with parameters as JSON Schema.')
    .addOption(pluginOption())
    .addHelpText('after', EXAMPLES)
    .action(async (search: string | undefined, { json, plugin }: { json?: boolean; plugin?: string[] }) => {
      const model = new Model({}, await loadPlugins(plugin));
      const found = searchSeries(model.series.list(), search ?? '');
      const text = found.length === 1 ? formatDetails(found[0]) : formatList(found);
      print(json ? JSON.stringify(found, undefined, 2) : text);
    });
}
