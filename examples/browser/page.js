const [input, progress, output] = ['input', 'progress', 'output'].map((tag) => document.querySelector(tag));
let worker;

input.addEventListener('change', () => {
  const [file] = input.files;
  if (!file) return;
  worker?.terminate();
  output.textContent = '';
  worker = new Worker(new URL('worker.js', import.meta.url), { type: 'module' });
  worker.addEventListener('message', ({ data }) => {
    if (data.progress) progress.value = data.progress.done / data.progress.total;
    else if (data.error) output.textContent = data.error;
    else if (data.forecast === undefined) output.textContent = data.sentence;
    else output.textContent = `Forecast: ${data.forecast}. Hold ${Math.round(100 * data.exposure)}%. ${data.sentence}`;
  });
  worker.postMessage(file);
});
