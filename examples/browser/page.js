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
    else output.textContent = data.error ?? `Forecast: ${data.forecast} (${data.position}). ${data.sentence}`;
  });
  worker.postMessage(file);
});
