import { relative, resolve } from 'node:path';
import { hasErrors } from '../../../diagnostics/report.js';
import { isSourceName } from '../../../driver/files.js';
import { writeAll } from '../../../driver/output/write.js';
import { spelled } from '../../../model/paths.js';
import { bundle, type Format } from '../bundle/bundle.js';
import { UsageError, type Invocation, type Status } from '../command.js';
import { show } from '../output.js';
import { allDiagnostics, findEntry, projectOf } from '../project.js';

export default async function build(invocation: Invocation): Promise<Status> {
  const { operand, flags } = invocation;
  if (operand === undefined) return emit(invocation);

  const entry = findEntry(operand);
  if (typeof flags.outfile !== 'string') {
    throw new UsageError(`say where the bundle goes: prewire build ${operand} --outfile dist/main.js`);
  }
  const outfile = resolve(flags.outfile);
  const format = flags.format as Format | undefined;
  if (isSourceName(outfile))
    throw new UsageError(`--outfile ${flags.outfile} is TypeScript; the bundle is JavaScript.`);
  if (format && outfile.endsWith(format === 'esm' ? '.cjs' : '.mjs')) {
    throw new UsageError(
      `Node cannot run ${flags.outfile} with --format ${format}. Change the extension or the format.`,
    );
  }

  const project = projectOf(invocation, entry);
  try {
    const checked = project.build();
    if (!show(allDiagnostics(checked))) return 1;
    const external = (flags.external ?? []) as readonly string[];
    const result = await bundle(checked, { entry, outfile, format, minify: flags.minify === true, external });
    if (!show(result.diagnostics)) return 1;
    if (result.inputs.includes(outfile) || checked.watch.files.includes(spelled(outfile))) {
      throw new UsageError(`--outfile ${flags.outfile} is a part of the program, and would be overwritten.`);
    }
    if (!show(writeAll(result.files))) return 1;
    const natives = result.natives.length > 0 ? `, which loads ${result.natives.join(', ')} from node_modules` : '';
    console.log(`Wrote ${relative('.', outfile)}${natives}.`);
    return 0;
  } finally {
    project.close();
  }
}

async function emit({ flags, tsconfig }: Invocation): Promise<Status> {
  const flag = Object.keys(flags).find((name) => name !== 'project');
  if (flag)
    throw new UsageError(`--${flag} is for a bundle, which needs an entry: prewire build <entry.ts> --outfile <file>`);
  const { emitProject } = await import('../../../driver/output/emit-project.js');
  const diagnostics = emitProject({ tsconfig, from: process.cwd() });
  show(diagnostics);
  return hasErrors(diagnostics) ? 1 : 0;
}
