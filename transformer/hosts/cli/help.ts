import type { Command, Flag } from './command.js';
import { commands, commonFlags } from './table.js';

export function overview(): string {
  return [
    'Prewire: dependency injection and caching for TypeScript, resolved by the compiler.',
    'Usage: prewire <command> [options]',
    section(
      'Commands',
      Object.entries(commands).map(([name, command]) => [`${name} ${command.operand ?? ''}`, command.summary]),
    ),
    flagSection({ ...commonFlags, version: { short: 'v', summary: "Show Prewire's version" } }),
    '"prewire <command> --help" shows the options of a command.',
  ].join('\n\n');
}

export function commandHelp(name: string, command: Command): string {
  const flags = flagSection({ ...command.flags, ...commonFlags });
  return [`${command.summary}.`, `Usage: ${usage(name, command)}`, flags].join('\n\n');
}

export function usage(name: string, { operand, takesRest }: Command): string {
  return ['prewire', name, operand, '[options]', takesRest && '[-- <arguments>]'].filter(Boolean).join(' ');
}

function flagSection(flags: Readonly<Record<string, Flag>>): string {
  return section(
    'Options',
    Object.entries(flags).map(([name, { short, value, choices, summary }]) => [
      `${short ? `-${short},` : '   '} --${name}${value ? ` <${value}>` : ''}`,
      choices ? `${choices.join(', ')}. ${summary}` : summary,
    ]),
  );
}

function section(title: string, rows: readonly (readonly [string, string])[]): string {
  const width = Math.max(...rows.map(([left]) => left.length));
  return [`${title}:`, ...rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}`)].join('\n');
}
