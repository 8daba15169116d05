import type { SeriesInfo } from '../../src/dataseries/series-access.js';
import { SeriesIndex } from '../../src/dataseries/series-index.js';
import { transformParameters } from '../../src/dataseries/transforms.js';
import { comment, type JsonSchema, sourceFile, typeOf } from './typescript.js';

const VALUES = { number: 'number', signal: 'Signal', distribution: 'Distribution' };

const IMPORTS = `import type { CompoundingInterval } from '../core/calendar/calendar-view.js';
import type { Signal } from '../signals/signal.js';
import type { Distribution } from './distribution.js';
import type { Period } from './period.js';`;

/** The parameters whose types are exported under a name. */
const TYPE_NAMES: Record<string, string> = {
  period: 'Period',
  interval: 'CompoundingInterval',
  changeInterval: 'CompoundingInterval',
};

function parametersType({ parameters, kind }: SeriesInfo): string {
  const own = Object.entries((parameters as JsonSchema).properties ?? {})
    .filter(([name]) => !(name in transformParameters))
    .map(([name, schema]) => [name, { ...schema, typeName: TYPE_NAMES[name] }]);
  if (own.length > 0) return typeOf({ properties: Object.fromEntries(own) });
  // A number's parameters are joined with the transforms. Alone, an empty object type would accept anything.
  return kind === 'number' ? 'Record<never, never>' : 'Record<string, never>';
}

/** A series whose type an earlier one has spelled out refers to that, which carries its parameters' comments too. */
function members(series: readonly SeriesInfo[]): string[] {
  const firstWith = new Map<string, string>();
  return series.map((info) => {
    const unit = info.unit === 'none' ? '' : ` Unit: ${info.unit}.`;
    const type = `{ value: ${VALUES[info.kind]}; params: ${parametersType(info)} }`;
    const first = firstWith.get(type);
    if (!first && type.includes('\n')) firstWith.set(type, info.name);
    return `${comment(info.description + unit)}\n'${info.name}': ${first ? `BuiltInSeries['${first}']` : type};`;
  });
}

export function seriesTypes(): string {
  return sourceFile('the definitions in catalogue/', [
    IMPORTS,
    `${comment('Every built-in series by name, with the type of its value and its own parameters.')}
    export interface BuiltInSeries {\n${members(new SeriesIndex().list()).join('\n')}\n}`,
  ]);
}
