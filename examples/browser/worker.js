import { barFromObject, Model } from 'adaptive-market';

/** The reader that detects layouts is for Node. A page usually has its bars from an API, or from a file as plain as this. */
function parseQuotes(text) {
  const [header, ...rows] = text
    .trim()
    .split(/\r?\n/)
    .map((line) => line.toLowerCase().split(','));
  const [date, close] = ['date', 'close'].map((name) => header.indexOf(name));
  if (date < 0 || close < 0) throw new Error('The file needs the columns Date and Close.');
  return rows.map((cells) => barFromObject({ date: new Date(cells[date]), close: cells[close] }));
}

addEventListener('message', async ({ data: file }) => {
  try {
    const bars = parseQuotes(await file.text());
    const model = new Model({ preset: 'investor', seed: 1 });
    const { forecast, exposure } = await model.run(bars, { onProgress: (progress) => postMessage({ progress }) });
    postMessage({ forecast, exposure, sentence: model.verdict().sentence });
  } catch (error) {
    // An error loses its code on the way to the page, so send what the page needs of it.
    postMessage({ error: error.message });
  }
});
