import { isBuiltin } from 'node:module';
import { dirname } from 'node:path';
import { hasErrors } from '../../diagnostics/report.js';
import { groupBy } from '../../model/groups.js';
import { absolute, foldersUpFrom, isInstalled, packageFolder } from '../files.js';
import { importsOf } from '../incremental/affected.js';
import { optionsOf, sourceOf } from '../modules/edited.js';
import { outermost } from '../project/disk.js';
import type { Build, Project } from '../project/project.js';
import { noteInputs, type SavedBuild } from './saved.js';

/** Builds a project, and gives the result as plain data. It is `isExact` unless a file was edited meanwhile. */
export function saveBuild(project: Project): { readonly saved: SavedBuild; readonly isExact: boolean } {
  project.refresh();
  const build = project.build();
  const { diagnostics, inputs, included } = build;
  const beyond = beyondInputs(build);
  const saved = {
    diagnostics,
    options: optionsOf(build),
    sources: hasErrors(diagnostics) ? [] : [...build.files].map((file) => sourceOf(build, file)),
    included,
    inputs: noteInputs(
      new Set([...inputs.files, ...beyond.files]),
      outermost([...inputs.folders, ...beyond.folders]),
      inputs.names,
    ),
  };
  return { saved, isExact: !project.refresh() };
}

/**
 * What else can change where an import leads. A watch can leave these to the next edit, whereas a saved build must
 * still be right when a package has been built or copied in days later.
 */
function beyondInputs(build: Build): { files: string[]; folders: string[] } {
  const files: string[] = [];
  const folders: string[] = [];
  const notePackage = (name: string, from: string) => {
    for (const above of foldersUpFrom(from)) files.push(absolute(above, 'node_modules', name, 'package.json'));
  };
  for (const name of build.tsconfig ? ['typescript', '@types/node'] : [])
    notePackage(name, dirname(build.tsconfig!.file));
  for (const file of build.inputs.files) {
    const root = /^.*\/node_modules\/(?:@[^/]+\/)?[^/]+(?=\/)/.exec(file)?.[0];
    if (root) files.push(`${root}/package.json`);
  }

  const aliases = Object.values((optionsOf(build).paths ?? {}) as Record<string, string[]>).flat();
  for (const [file, specifier] of unresolvedImports(build)) {
    const name = /^(?![./])(?:@[^/]+\/)?[^/]+/.exec(specifier)?.[0];
    if (!name) {
      folders.push(dirname(absolute(dirname(file), specifier)));
      continue;
    }
    notePackage(name, dirname(file));
    notePackage(`@types/${name.replace('@', '').replace('/', '__')}`, dirname(file));
    const folder = packageFolder(name, dirname(file));
    folders.push(...(folder ? [folder] : aliases.map((target) => dirname(target.replace(/\*.*/, '*')))));
  }
  return { files, folders };
}

function unresolvedImports(build: Build): (readonly [file: string, specifier: string])[] {
  const own = build.compilation ? [...build.files].filter((file) => !isInstalled(file)) : [];
  return [...groupBy(own, (file) => [build.compilerOf(file)!])].flatMap(([compiler, files]) => {
    const imports = files.flatMap((file) => importsOf(compiler, file).map((node) => ({ file, node })));
    compiler.prefetch({ symbols: imports.map(({ node }) => node), types: [], returns: [] });
    return imports.flatMap(({ file, node }) =>
      isBuiltin(node.text) || compiler.symbolAt(node) ? [] : [[file, node.text] as const],
    );
  });
}
