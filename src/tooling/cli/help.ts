import type { Command } from './command.js';

export function table(rows: [string, string][]): string {
  const width = Math.max(...rows.map(([left]) => left.length));
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}`.trimEnd()).join('\n');
}

export function generalHelp(commands: Record<string, Command>): string {
  const rows = Object.entries(commands).map(([name, { operands, summary }]): [string, string] => {
    return [[name, ...operands].join(' '), summary];
  });
  return `Usage: mullion COMMAND [OPTIONS]\n\n${table(rows)}\n\nRun "mullion COMMAND --help" for a command's options.`;
}

export function commandHelp(name: string, { operands, options, summary }: Command): string {
  const rows = Object.entries({ ...options, help: { value: undefined, help: 'Show this.' } }).map(
    ([option, { value, help }]): [string, string] => [`--${option} ${value ?? ''}`, help],
  );
  return `Usage: ${['mullion', name, ...operands].join(' ')} [OPTIONS]\n\n${summary}\n\n${table(rows)}`;
}
