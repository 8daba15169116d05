import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { AdaptiveMarketError, messageOf } from '../../core/errors.js';
import { validate } from '../../core/validate.js';
import type { Forecaster } from '../../model/forecaster.js';
import { builtFile } from '../../node/built-file.js';
import { checkModel } from '../../report/readings.js';
import { commandSchema, downloadSchema, frameRequestSchema } from '../protocol.js';
import { CommandHandler, type Host } from './command-handler.js';
import { type DashboardOptions, dashboardOptions } from './dashboard-options.js';
import { admit, LOOPBACK, newToken, Refusal, readJson, SECURITY_HEADERS } from './guard.js';
import { OWN_LAYOUT, readOwnLayout } from './layout-files.js';

export interface AppFile {
  type: string;
  body: Uint8Array;
}

const FILES = [
  ['/', 'index.html', 'text/html'],
  ['/app.js', 'app.js', 'text/javascript'],
  ['/app.css', 'app.css', 'text/css'],
  ['/licences.txt', 'licences.txt', 'text/plain'],
];

/** As seen from `builtFile`. Built, that lies in dist/, beside the app's folder; in src/node/, it uses the last build. */
const FOLDER = import.meta.url?.endsWith('.ts') ? '../../dist/dashboard/' : './dashboard/';

/** The browser app, by path. These are all the files that the server ever reads. */
async function readAppFiles(): Promise<Map<string, AppFile>> {
  const read = async ([path, name, type]: string[]) => {
    const body = await readFile(builtFile(FOLDER + name) ?? '');
    return [path, { type, body }] as const;
  };
  try {
    return new Map(await Promise.all(FILES.map(read)));
  } catch (cause) {
    throw new AdaptiveMarketError(
      'DASHBOARD_APP_MISSING',
      "The dashboard's files are not in dist/dashboard. Install the package again, keep it out of your bundle, or in a checkout run `npm run build`.",
      { cause },
    );
  }
}

/** A dashboard that is being served. */
export interface Dashboard {
  /** The address to open. Whoever has it controls the model, for it holds the token. */
  readonly url: string;
  /** The model on show: the one passed in, unless the page has made a new one. */
  readonly model: Forecaster;
  /** Stops the run and the server. The model stays usable, and a source of bars stays open. */
  close(): Promise<void>;
}

const REQUEST = { code: 'DASHBOARD_INVALID_REQUEST', noun: 'request field' } as const;
/** A reader that takes nothing for this many milliseconds is dropped, and with it what waited to be sent. */
const IDLE_LIMIT = 120_000;
const MOST_CONNECTIONS = 64;

type Content = { type: string; body: string | Uint8Array };

const json = (body: string): Content => ({ type: 'application/json', body });

async function contentFor(
  request: IncomingMessage,
  path: string,
  files: Map<string, AppFile>,
  handler: CommandHandler,
) {
  const file = files.get(path);
  if (file && request.method === 'GET') return file;
  if (request.method === 'POST' && path === '/frame') {
    const { queries, atOnce } = validate(frameRequestSchema, await readJson(request), REQUEST);
    return json(await handler.frame(queries, atOnce));
  }
  if (request.method === 'POST' && path === '/command') {
    const result = await handler.perform(validate(commandSchema, await readJson(request), REQUEST));
    return json(JSON.stringify(result ?? null));
  }
  if (request.method === 'POST' && path === '/download') {
    const body = await handler.download(validate(downloadSchema, await readJson(request), REQUEST));
    return { type: 'application/octet-stream', body };
  }
  throw new Refusal(404, 'The dashboard has nothing at this address. Open the one that was printed.');
}

function send(response: ServerResponse, status: number, { type, body }: Content): void {
  const headers = { 'content-type': `${type}; charset=utf-8`, 'content-length': Buffer.byteLength(body) };
  response.writeHead(status, { ...SECURITY_HEADERS, ...headers }).end(body);
}

/** What the library refuses is an ordinary answer to the page. Anything else ends the connection. */
function sendError(response: ServerResponse, error: unknown): void {
  const isOrdinary = error instanceof AdaptiveMarketError && error.code !== REQUEST.code && !(error instanceof Refusal);
  if (isOrdinary) {
    response.setHeader('x-error-code', error.code);
  } else {
    response.setHeader('connection', 'close');
  }
  const status = error instanceof Refusal ? error.status : error instanceof AdaptiveMarketError ? 400 : 500;
  send(response, isOrdinary ? 200 : status, { type: 'text/plain', body: messageOf(error) });
}

/** Serves a live view of a model on 127.0.0.1, and keeps the process alive until it is closed. */
export function serveDashboard(model: Forecaster, options: DashboardOptions = {}): Promise<Dashboard> {
  return startDashboard(model, options);
}

export async function startDashboard(
  model: Forecaster,
  options: DashboardOptions,
  host: Host = {},
): Promise<Dashboard> {
  checkModel(model, 'serveDashboard');
  const settings = validate(dashboardOptions, options, { code: 'DASHBOARD_INVALID_OPTION', noun: 'dashboard option' });
  const files = await readAppFiles();
  if (settings.layout === OWN_LAYOUT) settings.layout = await readOwnLayout();
  const handler = new CommandHandler(model, settings, host);
  const token = newToken();
  const server = createServer(async (request, response) => {
    try {
      const path = admit(request, token);
      // The page's own addresses are relative, so it needs the closing slash.
      if (path === '') response.writeHead(308, { ...SECURITY_HEADERS, location: `/${token}/` }).end();
      else send(response, 200, await contentFor(request, path, files, handler));
    } catch (error) {
      sendError(response, error);
    }
  });
  server.timeout = IDLE_LIMIT;
  server.maxConnections = MOST_CONNECTIONS;
  try {
    await once(server.listen(settings.port, LOOPBACK), 'listening');
  } catch (cause) {
    await handler.close();
    const message = `Cannot serve on port ${settings.port} (${messageOf(cause)}). Choose another, or name none.`;
    throw new AdaptiveMarketError('DASHBOARD_PORT_UNAVAILABLE', message, { cause });
  }
  if (settings.bars !== undefined && !settings.paused) handler.session.controls.run();

  let closing: Promise<unknown> | undefined;
  return {
    url: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/${token}/`,
    get model() {
      return handler.session.model;
    },
    async close() {
      closing ??= Promise.all([once(server.close(), 'close'), handler.close()]);
      server.closeAllConnections();
      await closing;
    },
  };
}
