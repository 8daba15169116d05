import fc from 'fast-check';
import { expect, it } from 'vitest';
import { escapeControls } from '../../src/core/escape-controls.js';
import { Model } from '../../src/index.js';

it('keeps lines, tabs and the value of any JSON', () => {
  expect(escapeControls('a\tb\r\nc\nd\re\u007f')).toBe('a\tb\r\nc\nd\\u000de\\u007f');
  fc.assert(
    fc.property(fc.string({ unit: fc.nat(0xa0).map((code) => String.fromCharCode(code)) }), (text) => {
      expect(JSON.parse(escapeControls(JSON.stringify([text], null, 2)))).toEqual([text]);
    }),
  );
});

it("is applied to the library's errors", () => {
  expect(() => new Model({ '\u001b[2Jkey': 1 })).toThrow('Unknown setting "\\u001b[2Jkey"');
});
