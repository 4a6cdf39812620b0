import { connect } from 'node:net';
import { Apart } from './apart.js';
import { everyTurn } from './measure.js';
import { assertSamePage } from './same-page.js';

const CONNECTIONS = 16;
const REQUEST = 'GET /catalogue HTTP/1.1\r\nHost: localhost\r\n\r\n';

/** Asks again and again over one connection. It only counts bytes, so that the client is not what is measured. */
function keepAsking(port: number, until: number): Promise<number> {
  return new Promise((resolve, reject) => {
    let [answered, missing] = [0, 0];
    const buffer = Buffer.allocUnsafe(65_536);
    const onRead = (size: number): boolean => {
      if (missing === 0) {
        const head = buffer.toString('latin1', 0, buffer.indexOf('\r\n\r\n') + 4);
        if (!head.startsWith('HTTP/1.1 200')) socket.destroy(new Error(`The server answered:\n${head}`));
        missing = head.length + Number(/content-length: (\d+)/i.exec(head)?.[1]);
      }
      if ((missing -= size) > 0) return true;
      answered++;
      if (performance.now() < until) socket.write(REQUEST);
      else socket.end();
      return true;
    };
    const socket = connect({ port, host: '127.0.0.1', noDelay: true, onread: { buffer, callback: onRead } });
    socket.on('error', reject).on('close', () => resolve(answered));
    socket.write(REQUEST);
  });
}

/** Milliseconds for each answer. */
async function timePerRequest(port: number, milliseconds: number): Promise<number> {
  const start = performance.now();
  const counts = await Promise.all(Array.from({ length: CONNECTIONS }, () => keepAsking(port, start + milliseconds)));
  return (performance.now() - start) / counts.reduce((a, b) => a + b);
}

/** The time of a request for the catalogue in each turn, for some of the servers. All must send the first one's page. */
export async function requestTimes<Name extends string>(names: Name[]): Promise<Record<Name, number[]>> {
  const servers = names.map((name) => ({
    name,
    process: new Apart<string, string>(new URL('servers.ts', import.meta.url)),
  }));
  const loads: Record<string, (milliseconds: number) => Promise<number>> = {};
  let expected: string | undefined;
  for (const { name, process } of servers) {
    const address = await process.ask(name);
    const page = await (await fetch(`${address}/catalogue`)).text();
    assertSamePage(page, (expected ??= page), name);
    loads[name] = (milliseconds) => timePerRequest(Number(new URL(address).port), milliseconds);
  }
  const times = await everyTurn(loads, { turns: 7, turnMs: 1000 });
  for (const { process } of servers) process.stop();
  return times;
}
