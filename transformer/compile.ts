import { fitRules } from './check/rules.js';
import { loadOrder } from './check/wiring/load-order.js';
import type { Compilation, CompileOptions, EditedFile } from './compilation.js';
import type { Diagnostic } from './diagnostics/diagnostic.js';
import { finish, strictly } from './diagnostics/finish.js';
import { hasErrors } from './diagnostics/report.js';
import type { Emission } from './emit/emission.js';
import { editFile } from './emit/file.js';
import { prepare } from './emit/needs.js';
import { planProgram } from './plan-program.js';
import type { Compiler } from './read/compiler.js';
import { readProgram } from './read/program.js';
import { createFitTest } from './read/typing/fit-test.js';
import { sourceAccess } from './remedies/edits/index.js';
import { withRemedies } from './remedies/index.js';

/** Reads, plans and checks a program. Files are edited when a host asks for them. */
export function compile(compiler: Compiler, options: CompileOptions): Compilation {
  const reading = readProgram(compiler, options);
  const { model, sources, libraries } = reading;
  const { hierarchy, plans, diagnostics: found } = planProgram(model);
  const fitTest = createFitTest(compiler);
  found.push(
    ...loadOrder(model, plans, options.host),
    ...plans.flatMap((plan) => fitRules.flatMap((rule) => rule(plan, fitTest))),
  );
  // An earlier error can be why a class is unknown or unused.
  const isFollowOn = ({ name }: Diagnostic) =>
    hasErrors(libraries.diagnostics) || (name === 'unused-annotation' && hasErrors(reading.diagnostics));
  const all = [...(options.faults ?? []), ...reading.diagnostics, ...found.filter((each) => !isFollowOn(each))];
  const isOwn = (file: string) => sources.has(file);
  const remedied = withRemedies(finish(all, model, isOwn), model, plans, sourceAccess(compiler, sources));
  const diagnostics = options.strict ? remedied.map((each) => strictly(each, isOwn)) : remedied;

  let emission: Emission | undefined;
  const edited = new Map<string, EditedFile | undefined>();
  return {
    diagnostics,
    model,
    plans,
    missingFiles: reading.missingFiles,
    scannedFolders: reading.scannedFolders,
    libraryFiles: libraries.files,
    facts: () => ({
      declarations: [...model.declarations.values()].filter(({ origin }) => origin !== 'library'),
      lookups: model.lookups.filter(({ shipped }) => !shipped),
      silences: [...sources.values()].flatMap((source) => source.silences),
      flows: [...sources.values()].flatMap((source) => source.flows ?? []),
    }),
    edit(file) {
      const source = sources.get(file);
      if (source && !edited.has(file))
        edited.set(file, editFile((emission ??= prepare(model, hierarchy, sources, plans, options)), source));
      return edited.get(file);
    },
  };
}
