import { build } from 'esbuild';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { extname, relative, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { isSourceName } from '../../../driver/files.js';
import { writeAll } from '../../../driver/output/write.js';
import { spelled } from '../../../model/paths.js';
import { dot, mermaid } from '../../../views/diagrams.js';
import { page } from '../../../views/page/html.js';
import { UsageError, type Invocation, type Status } from '../command.js';
import { show } from '../output.js';
import { nothingToShow, view } from '../viewing.js';

const BY_EXTENSION: Readonly<Record<string, string>> = {
  '.mmd': 'mermaid',
  '.mermaid': 'mermaid',
  '.dot': 'dot',
  '.gv': 'dot',
};

export default async function graph(invocation: Invocation): Promise<Status> {
  const flags = invocation.flags as { readonly format?: string; readonly outfile?: string };
  const format = flags.format ?? BY_EXTENSION[extname(flags.outfile ?? '').toLowerCase()] ?? 'html';
  const outfile = flags.outfile ?? (format === 'html' ? 'prewire-graph.html' : undefined);
  if (outfile && /\.(png|svg|pdf)$/i.test(outfile)) {
    throw new UsageError(
      `"graph" writes no ${extname(outfile)} file. Use --format dot, and give the result to Graphviz.`,
    );
  }
  const viewed = view(invocation, 'project');
  const { report, status, inputs } = viewed;
  if (report.plans.length === 0) return nothingToShow(viewed);

  const text = format === 'html' ? page(report, await pageScript()) : (format === 'dot' ? dot : mermaid)(report.plans);
  if (outfile === undefined) {
    console.log(text);
    return status;
  }
  const path = resolve(outfile);
  if (isSourceName(path) || inputs.includes(spelled(path))) {
    throw new UsageError(`--outfile ${outfile} would be a part of the program. Choose another file.`);
  }
  if (!show(writeAll([{ path, text: `${text}\n` }]))) return 1;
  console.log(`Wrote ${relative('.', path)}.`);
  return status;
}

/** The page's own code and the layout library as one script, with the licence that must go with each copy of the latter. */
async function pageScript(): Promise<string> {
  const licence = readFileSync(
    resolve(createRequire(import.meta.url).resolve('@dagrejs/dagre/package.json'), '../LICENSE'),
    'utf8',
  );
  const { outputFiles } = await build({
    entryPoints: [fileURLToPath(new URL('../../../views/page/main.js', import.meta.url))],
    // A browser hashes the script with its line breaks normalised.
    banner: { js: `/* Includes @dagrejs/dagre and @dagrejs/graphlib.\n\n${licence.replaceAll('\r', '')}*/` },
    bundle: true,
    minify: true,
    legalComments: 'none',
    write: false,
    tsconfigRaw: {},
    logLevel: 'silent',
  });
  return outputFiles[0]!.text;
}
