import type TypeScript from 'typescript';
import { report } from '../../diagnostics/report.js';
import { prepare } from '../../driver/output/prepare.js';
import { programCompiler } from '../../driver/programs/compile-program.js';
import { toTypeScript } from '../../driver/programs/reporting.js';
import type { EmittingProgram, Ts, WatchingHost } from '../../driver/typescript-internals.js';
import { attach } from './attach.js';
import { extraWatches } from './rebuilds.js';

/**
 * Prewire for ts-patch. In `tsconfig.json`, add this to `compilerOptions.plugins`, and build with `tspc`:
 *
 * ```json
 * { "transform": "prewire/transformer", "transformProgram": true }
 * ```
 */
export default function transformer<Given extends object>(
  program: Given,
  host: object | undefined,
  config: object,
  extras: { readonly ts: object },
): Given {
  // The signature names none of TypeScript's types, since the project's version need not be ours.
  const given = program as unknown as EmittingProgram;
  if (!extras) return refuseAsSourceTransformer((config as { ts: Ts }).ts, given) as unknown as Given;
  // `ts-patch install` also patches the editor's server, which emits nothing and has a plugin of its own.
  if (/tsserver(\.js)?$/.test(process.argv[1] ?? '')) return program;

  const ts = extras.ts as Ts;
  const compilerHost: WatchingHost =
    (host as WatchingHost | undefined) ?? ts.createCompilerHost(given.getCompilerOptions());
  const { compileProgram, watch } = keptOn(compilerHost, ts);
  const prepared = prepare(ts, given, compilerHost, compileProgram);
  // Only the command line sets `watch`. A tool that closes its watch could not close ours, and would never end.
  if (prepared.watch && given.getCompilerOptions().watch)
    watch(prepared.program, prepared.watch.folders, prepared.watch.files);
  return attach(ts, prepared) as unknown as Given;
}

/** A watch passes the same host for each program, so what should outlive a program is kept on it. */
function keptOn(host: WatchingHost, ts: Ts) {
  const make = () => ({ compileProgram: programCompiler(ts), watch: extraWatches(ts, host) });
  const holder = host as { prewire?: ReturnType<typeof make> };
  return (holder.prewire ??= make());
}

/** Without `transformProgram`, ts-patch calls the entry just before it emits, with other arguments. */
function refuseAsSourceTransformer(
  ts: Ts,
  program: EmittingProgram,
): TypeScript.TransformerFactory<TypeScript.SourceFile> {
  const diagnostic = toTypeScript(ts, program, report('not-a-program-transformer', undefined, {}));
  program.originalEmit = () => ({ emitSkipped: true, diagnostics: [diagnostic] });
  return () => (file) => file;
}
