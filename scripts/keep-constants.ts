/** The bundler turns each top-level `const` into a `var`, which V8 must then read anew at every use in a hot loop. */
export function keepConstants(code: string): string {
  return code.replace(/^var (?=[A-Z][A-Z0-9_]+ = )/gm, 'const ');
}
