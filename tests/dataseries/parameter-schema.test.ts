import { expect, it } from 'vitest';
import * as z from 'zod/mini';
import { CATALOGUE } from '../../src/dataseries/catalogue/index.js';
import { parameterSchema } from '../../src/dataseries/parameter-schema.js';
import { transformParameters } from '../../src/dataseries/transforms.js';
import { defineSeries, Model } from '../../src/index.js';

const own = defineSeries({ name: 'user.own', params: { size: 2.5, side: 'up', log: true }, compute: () => 1 });
const model = new Model({ seed: 1 }, { series: [own] });
const schemaOf = (series) => model.series.list().find(({ name }) => name === series).parameters;

it("is zod's own JSON Schema for every built-in series", () => {
  const listed = new Map(model.series.list().map(({ name, parameters }) => [name, parameters]));
  for (const [name, { kind, parameters }] of Object.entries(CATALOGUE)) {
    const schema = z.strictObject({ ...parameters, ...(kind === 'number' && transformParameters) });
    expect(listed.get(name), name).toStrictEqual(JSON.parse(JSON.stringify(z.toJSONSchema(schema, { io: 'input' }))));
  }
});

it("gives the types and defaults of a user's series", () => {
  expect(schemaOf('user.own').properties).toMatchObject({
    size: { type: 'number', default: 2.5 },
    side: { type: 'string', default: 'up' },
    log: { type: 'boolean', default: true },
  });
});

it('gives each caller a copy', () => {
  schemaOf('user.own').properties.autocorrelation.required.length = 0;
  expect(schemaOf('user.own').properties.autocorrelation.required).toEqual(['bars']);
});

it('refuses a kind of parameter that it cannot describe', () => {
  expect(() => parameterSchema(z.strictObject({ lags: z.array(z.int()) }))).toThrow('"array"');
});
