// The build puts these in place of the globals of the same names (see `inject` in tsup.config.ts). Node and browsers
// have them all, but the jsdom in which apps run their tests hides them.

const fromNode = <Name extends 'node:util' | 'node:v8'>(name: Name) => globalThis.process?.getBuiltinModule?.(name);

export const TextEncoder = globalThis.TextEncoder ?? fromNode('node:util')?.TextEncoder;
export const TextDecoder = globalThis.TextDecoder ?? fromNode('node:util')?.TextDecoder;

export function structuredClone<Value>(value: Value): Value {
  if (globalThis.structuredClone) return globalThis.structuredClone(value);
  const { serialize, deserialize } = fromNode('node:v8');
  return deserialize(serialize(value));
}
