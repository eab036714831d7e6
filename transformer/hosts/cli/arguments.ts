import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { nearest } from '../../diagnostics/nearest.js';
import { UsageError, type Command, type Flag, type Invocation } from './command.js';
import { usage } from './help.js';
import { commands, commonFlags } from './table.js';

export type Request =
  | { readonly kind: 'overview' | 'version' }
  | { readonly kind: 'help'; readonly name: string; readonly command: Command }
  | { readonly kind: 'command'; readonly command: Command; readonly invocation: Invocation };

/** Reads the command line. Throws a `UsageError` that names the word which is wrong. */
export function parseArguments(args: readonly string[]): Request {
  const [name, ...others] = commandFirst(args);
  if (name === undefined || name === '--help' || name === '-h') return { kind: 'overview' };
  if (name === '--version' || name === '-v') return { kind: 'version' };
  if (name === 'help') return parseArguments([...others.slice(0, 1), '--help']);
  if (!Object.hasOwn(commands, name)) throw unknownCommand(name);

  const command = commands[name]!;
  const end = others.includes('--') ? others.indexOf('--') : others.length;
  const { flags, positionals } = parseFlags(others.slice(0, end), name, command);
  if (flags.help) return { kind: 'help', name, command };

  const words = [...positionals, ...others.slice(end + 1)];
  const operand = command.operand ? words.shift() : undefined;
  if (operand === undefined && command.operand?.startsWith('<')) {
    throw new UsageError(`"${name}" needs ${command.operand}.\nUsage: ${usage(name, command)}`);
  }
  if (words.length > 0 && !command.takesRest) {
    throw new UsageError(`"${name}" does not expect '${words[0]}'.\nUsage: ${usage(name, command)}`);
  }
  const tsconfig = typeof flags.project === 'string' ? resolve(flags.project) : undefined;
  return { kind: 'command', command, invocation: { operand, flags, tsconfig, rest: words } };
}

/** `-p` may also stand before the command. */
function commandFirst(args: readonly string[]): readonly string[] {
  const length = args[0] === '-p' || args[0] === '--project' ? 2 : args[0]?.startsWith('--project=') ? 1 : 0;
  return args.length > length ? [args[length]!, ...args.toSpliced(length, 1)] : args;
}

function unknownCommand(name: string): UsageError {
  const names = Object.keys(commands);
  if (name.startsWith('-')) return new UsageError(`a command must come before ${name}: ${names.join(', ')}.`);
  const hint = /\.[cm]?tsx?$/.test(name) ? ` Did you mean "prewire run ${name}"?` : suggestion(name, names);
  return new UsageError(`unknown command '${name}'.${hint}\nThe commands are ${names.join(', ')}.`);
}

function parseFlags(args: readonly string[], name: string, command: Command) {
  const known: Readonly<Record<string, Flag>> = { ...command.flags, ...commonFlags };
  const options = Object.fromEntries(
    Object.entries(known).map(([flag, { value, short, multiple = false }]) => [
      flag,
      { type: value ? ('string' as const) : ('boolean' as const), multiple, ...(short ? { short } : {}) },
    ]),
  );
  // Not strict, because Node's own messages do not say what would have been right.
  const { values, positionals, tokens } = parseArgs({ args: [...args], options, strict: false, tokens: true });

  for (const token of tokens) {
    if (token.kind !== 'option') continue;
    const { rawName, value, inlineValue } = token;
    if (!Object.hasOwn(known, token.name)) {
      const spellings = Object.keys(known).map((flag) => `--${flag}`);
      const next = command.takesRest ? 'Options for your program go after "--".' : `See "prewire ${name} --help".`;
      throw new UsageError(`"${name}" has no option ${rawName}.${suggestion(rawName, spellings)}\n${next}`);
    }
    const flag = known[token.name]!;
    if (!flag.value && value !== undefined) throw new UsageError(`${rawName} takes no value.`);
    if (flag.value && (!value || (!inlineValue && value.startsWith('-')))) {
      throw new UsageError(`${rawName} needs a value: ${rawName} <${flag.choices?.join('|') ?? flag.value}>`);
    }
    if (flag.choices && !flag.choices.includes(value!)) {
      throw new UsageError(`${rawName} is one of ${flag.choices.join(', ')}, not '${value}'.`);
    }
  }
  return { flags: values as Invocation['flags'], positionals };
}

function suggestion(word: string, known: readonly string[]): string {
  const [meant] = nearest(word, known);
  return meant ? ` Did you mean ${meant}?` : '';
}
