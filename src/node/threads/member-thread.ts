/** The entry of an ensemble's other threads: first of the one that watches, and then of each worker. */
import { type MessagePort, receiveMessageOnPort, workerData } from 'node:worker_threads';
import { GuestEngine, type Luggage, luggageOf } from '../../engine/guest-engine.js';
import { MemberLine, Request } from './member-line.js';
import { watchWorkers } from './watch-workers.js';

export interface MemberThreadData {
  file: string;
  members: number;
  /** All of them for the thread that watches, and one for a worker. */
  lines: { buffer: SharedArrayBuffer; helpBuffer: SharedArrayBuffer; port: MessagePort }[];
  isWorker?: boolean;
}

/** `admit` is answered with the guest's memory, if it wants help, and `pack` with its luggage. `help` is for a member at home. */
export type MemberMessage = { member: number } & (
  | { action: 'admit'; luggage: Luggage }
  | { action: 'help'; memory: WebAssembly.Memory }
  | { action: 'pack' | 'drop' }
);

function serve(line: MemberLine, port: MessagePort): never {
  let guests: { member: number; guest: GuestEngine }[] = [];
  for (;;) {
    if (line.awaitRequest() === Request.Step) {
      const { bar, volatility } = line.readBar();
      for (const { member, guest } of guests) {
        guest.step(bar, volatility);
        guest.report(line.rows[member]);
        line.answer();
      }
      continue;
    }
    const message: MemberMessage = receiveMessageOnPort(port)?.message;
    const own = guests.find(({ member }) => member === message.member);
    if (message.action === 'admit') {
      const guest = new GuestEngine(message.luggage);
      guests.push({ member: message.member, guest });
      port.postMessage(line.help.offer(message.member, guest.engine));
    } else if (message.action === 'help') line.help.meet(message.member, message.memory);
    else if (message.action === 'drop') guests = guests.filter((other) => other !== own);
    else port.postMessage(own && luggageOf(own.guest.engine));
    guests.sort((one, other) => one.member - other.member);
    line.answer();
  }
}

const data: MemberThreadData = workerData;
const lines = data.lines.map(({ buffer, helpBuffer }) => new MemberLine(data.members, buffer, helpBuffer));
if (data.isWorker) serve(lines[0], data.lines[0].port);
void watchWorkers(
  data.file,
  data.lines.map((own) => ({ workerData: { ...data, lines: [own], isWorker: true }, transferList: [own.port] })),
  () => {
    for (const line of lines) line.cut();
  },
);
