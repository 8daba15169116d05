// Runs a notebook's cells as IJavascript does: each as a script in one global scope, waiting for a promise at its end.
const { readFileSync } = require('node:fs');
const { createRequire } = require('node:module');
const { resolve } = require('node:path');
const { runInThisContext } = require('node:vm');

async function runCells({ cells }) {
  const outputs = { results: [], charts: [], tables: [] };
  globalThis.require = createRequire(resolve('notebook.js'));
  globalThis.$$ = { svg: (text) => void outputs.charts.push(text) };
  console.table = (rows) => void outputs.tables.push(rows);
  for (const { cell_type: type, source } of cells) {
    const result = type === 'code' ? await runInThisContext(source.join('')) : undefined;
    if (result !== undefined) outputs.results.push(result);
  }
  console.log(JSON.stringify(outputs));
}

runCells(JSON.parse(readFileSync(process.argv[2], 'utf8')));
