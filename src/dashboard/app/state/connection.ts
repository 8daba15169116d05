import type { Command, Download, Hello, Results } from '../../protocol.js';
import { Store } from './store.js';

export const hello = new Store<Hello>();

/** Throws the server's own message for what it refuses, with its code as the cause. Addresses are relative, so they carry the token. */
export async function post(path: string, body: unknown): Promise<Response> {
  const headers = { 'content-type': 'application/json' };
  const response = await fetch(path, { method: 'POST', headers, body: JSON.stringify(body) });
  if (!response.ok || response.headers.has('x-error-code')) {
    throw new Error(await response.text(), { cause: response.headers.get('x-error-code') });
  }
  return response;
}

let lastCommand: Promise<unknown> = Promise.resolve();

/** Changes each time that a command has been carried out. */
export const commandsDone = new Store(0);

/** Commands go one at a time, so that they act in the order given. */
export function command<Given extends Command>(given: Given): Promise<Results[Given['type']]> {
  const result = lastCommand.then(async () => (await post('command', given)).json());
  lastCommand = result.catch(() => {}).then(() => commandsDone.set(commandsDone.value + 1));
  return result;
}

/** Hands the browser a file that is named after the dashboard. */
export function offerFile(content: Blob, ending: string): void {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(content);
  link.download = hello.value.title.replace(/\.\w{1,5}$/, '') + ending;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

const ENDINGS = { model: '.model', report: '-report.html', csv: '-series.csv' };

export async function download(what: Download): Promise<void> {
  offerFile(await (await post('download', what)).blob(), ENDINGS[what.type]);
}
