import type { Notice } from '../../core/notice-log.js';
import type { OrderPlan } from '../../simulation/orders.js';
import type { Card } from '../figures/glance.js';
import { cssVariables, type Theme } from '../figures/palette.js';
import type { Table } from '../figures/tables.js';
import { type Content, type Markup, markup } from './markup.js';
import type { PlotOptions } from './svg-plot.js';

const WARNINGS_IN_VIEW = 8;
const NOTICES_LISTED = 100;
/** A longer cell is text, such as a rule, and may wrap. */
const LONGEST_FIGURE = 30;

const variables = (theme: Theme) => cssVariables(theme).map(([name, value]) => `${name}:${value};`);

const style = () => markup`
:root{color-scheme:light dark;${variables('light')}}
@media screen and (prefers-color-scheme:dark){:root{${variables('dark')}}}
*{box-sizing:border-box}
body{margin:0;background:var(--page);color:var(--text);font:15px/1.5 Inter,system-ui,"Segoe UI",Helvetica,Arial,sans-serif}
main{max-width:1080px;margin:auto;padding:28px 20px 48px}
h1{margin:0;font-size:26px;line-height:1.2}
h2{margin:0 0 8px;font-size:18px}
h1,p,th,td,li{overflow-wrap:anywhere}
p{margin:0 0 8px}
section,.card{background:var(--surface);border:1px solid var(--line);border-radius:10px;padding:18px 20px}
section{margin-top:14px}
.muted{color:var(--muted);font-size:13px}
.lead{font-size:17px}
.cards{display:grid;grid-template-columns:repeat(auto-fit,minmax(230px,1fr));gap:14px;margin-top:16px}
.card{padding:14px 20px}
.card p{margin:0}
.card strong{display:block;font-size:24px}
.caution{color:var(--series-1);font-size:13px;font-weight:600}
.up strong{color:var(--series-0)}
.down strong{color:var(--series-1)}
.pair{display:grid;grid-template-columns:repeat(auto-fit,minmax(min(400px,100%),1fr));gap:4px 32px;align-items:start}
.pair:has(section){gap:0 14px}
svg{display:block;width:100%;height:auto;margin-top:8px}
.narrow{display:none}
.table{overflow-x:auto;margin-top:14px}
table{width:100%;border-collapse:collapse;font-size:14px;font-variant-numeric:tabular-nums}
caption:empty{display:none}
caption{text-align:left;font-weight:600;padding-bottom:4px}
th,td{padding:4px 0 4px 14px;border-bottom:1px solid var(--grid);text-align:right;font-weight:400;white-space:nowrap}
th:first-child{position:sticky;left:0;background:var(--surface);padding-left:0;text-align:left;white-space:normal;overflow-wrap:normal}
td.text{white-space:normal}
thead th{color:var(--muted);font-size:13px;border-color:var(--line)}
.heat{table-layout:fixed;min-width:720px;font-size:13px}
.heat td,.heat th{padding:2px 6px;border:1px solid var(--surface)}
.table p{margin:6px 0 0}
.warnings{border-left:4px solid var(--series-1)}
.warnings li{margin-top:4px}
ol,ul{margin:0;padding-left:22px}
li{margin-top:10px}
details{margin-top:10px}
code{display:block;max-height:9.5em;overflow:auto;padding:8px 10px;border-radius:6px;background:var(--raised);font:13px/1.5 ui-monospace,Menlo,Consolas,monospace;white-space:pre-wrap}
summary{cursor:pointer;color:var(--series-0)}
@media (max-width:640px){main{padding:16px 10px}section,.card{padding:12px}.wide{display:none}.narrow{display:block}table,thead th{font-size:11.5px}th,td{padding-left:6px}thead th{white-space:normal;overflow-wrap:normal}}
@media print{body{background:none}section{break-inside:avoid}code{max-height:none}}
`;

/** What a report is told besides its subject. */
export interface Heading {
  title: string;
  warnings: readonly string[];
  ahead?: number;
  orders?: OrderPlan & { isTradeDue?: boolean };
}

/** It holds no script, and its policy lets it load nothing. */
export function page(title: string, subtitle: string, body: Content): string {
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,">
<title>${title}</title>
<style>${style()}</style>
</head>
<body><main><h1>${title}</h1><p class="muted">${subtitle}</p>
${body}
</main></body>
</html>
`.text;
}

export function section(heading: string, ...content: Content[]): Markup {
  return markup`<section><h2>${heading}</h2>${content}</section>\n`;
}

export function remark(text: string): Markup {
  return markup`<p class="muted">${text}</p>`;
}

/** Side by side where there is room. */
export function pair(...content: Content[]): Markup {
  return markup`<div class="pair">${content.map((part) => part && markup`<div>${part}</div>`)}</div>`;
}

export function cards(all: readonly Card[]): Markup {
  const card = ({ question, answer, detail, tone, cautions = [] }: Card) =>
    markup`<div class="card ${tone}">${remark(question)}<strong>${answer}</strong>${remark(detail)}${cautions.map(({ headline }) => markup`<p class="caution">⚠ ${headline}</p>`)}</div>`;
  return markup`<div class="cards">${all.map(card)}</div>`;
}

/** What the reader must know before trusting anything else on the page. */
export function warningsSection(warnings: readonly string[]): Content {
  const distinct = [...new Set(warnings)];
  const items = (some: string[]) => markup`<ul>${some.map((warning) => markup`<li>${warning}</li>`)}</ul>`;
  const rest = distinct.slice(WARNINGS_IN_VIEW);
  const folded = rest.length > 0 && markup`<details><summary>${rest.length} more</summary>${items(rest)}</details>`;
  return (
    distinct.length > 0 &&
    markup`<section class="warnings"><h2>⚠ Read this first</h2>${items(distinct.slice(0, WARNINGS_IN_VIEW))}${folded}</section>\n`
  );
}

export function noticesSection(notices: readonly Notice[]): Content {
  const latest = notices.slice(-NOTICES_LISTED).reverse();
  const items = latest.map(({ bar, message }) => markup`<li><span class="muted">Bar ${bar}</span> ${message}</li>`);
  return (
    latest.length > 0 &&
    section('Notices', markup`<details><summary>The latest ${latest.length}</summary><ul>${items}</ul></details>`)
  );
}

const cellOf = (text: string) =>
  text.length > LONGEST_FIGURE ? markup`<td class="text">${text}</td>` : markup`<td>${text}</td>`;

export function table({ caption, head, rows, note }: Table): Markup {
  const heading = head && markup`<thead><tr>${head.map((cell) => markup`<th scope="col">${cell}</th>`)}</tr></thead>`;
  const body = rows.map(([name, ...cells]) => markup`<tr><th scope="row">${name}</th>${cells.map(cellOf)}</tr>`);
  return markup`<div class="table"><table><caption>${caption}</caption>${heading}<tbody>${body}</tbody></table>${note && remark(note)}</div>`;
}

/** Draws a chart twice, since text in a wide one would shrink past reading on a phone. */
export function figure(width: number, height: number, draw: (options: PlotOptions) => Markup): Markup {
  const narrow = draw({ width: 360, height, theme: 'page' });
  return markup`<div class="wide">${draw({ width, height, theme: 'page' })}</div><div class="narrow">${narrow}</div>`;
}

export const FULL_WIDTH = 1000;
export const HALF_WIDTH = 484;
