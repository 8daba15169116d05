import { expect, test } from 'vitest';
import { fitTable } from '../../../src/report/text/fit-table.js';

const rowsOf = (...lines) => lines.map((line) => line.split('|'));

test('names stand to the left, and figures to the right', () => {
  expect(fitTable(rowsOf('|A|B', 'one|10|2'))).toBe('      A  B\none  10  2');
});

test('a name that is too long gets a line to itself', () => {
  const name = 'n'.repeat(78);
  expect(fitTable(rowsOf('|A', `${name}|10`, 'two|3'))).toBe(`      A\n${name}\n     10\ntwo   3`);
});

test('columns that do not fit go on below, beside the names again', () => {
  const [a, b] = ['a'.repeat(40), 'b'.repeat(40)];
  expect(fitTable(rowsOf(`|${a}|${b}`, 'x|1|2')).replace(/ +/g, ' ')).toBe(` ${a}\nx 1\n\n ${b}\nx 2`);
});
