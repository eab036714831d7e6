import fs from 'node:fs';
import path from 'node:path';
import { openProject } from '../../dist/transformer/driver/project/open.js';
import { root, temporaryFolder, writeFiles } from '../support/files.js';
import { noteDiagnostics } from '../support/observed.js';

/** The folder of each TypeScript that a project may have installed. */
export const typescripts = {
  5: path.join(root, 'node_modules/typescript5'),
  6: path.join(root, 'node_modules/typescript'),
  7: path.join(root, 'node_modules/typescript7'),
};

/** Few library files, so that a program loads quickly. */
export const compilerOptions = {
  target: 'ES2022',
  lib: ['ES2022', 'ESNext.Disposable'],
  module: 'NodeNext',
  types: [],
  strict: true,
  skipLibCheck: true,
};

export const parsedFiles = new Map();

/** Writes a project outside the checkout, with this package linked in. `undefined` leaves a default file out. */
export function writeProject(files, typescript) {
  const folder = temporaryFolder();
  const all = { 'package.json': { type: 'module' }, 'tsconfig.json': { compilerOptions, include: ['src'] }, ...files };
  if (typescript) all['package.json'] = { ...all['package.json'], devDependencies: { typescript: `${typescript}` } };
  writeFiles(folder, Object.fromEntries(Object.entries(all).filter(([, content]) => content !== undefined)));
  link(folder, 'prewire', root);
  if (typescript) link(folder, 'typescript', typescripts[typescript]);
  return folder;
}

export function link(folder, name, target) {
  const place = path.join(folder, 'node_modules', name);
  fs.mkdirSync(path.dirname(place), { recursive: true });
  fs.symlinkSync(target, place, 'junction');
}

export function open(folder, options) {
  const project = openProject({ from: folder, importExtension: 'source', ...options }, { parsedFiles });
  return {
    ...project,
    build() {
      const build = project.build();
      noteDiagnostics(build.diagnostics);
      return build;
    },
  };
}

/** Gives an open project to `use`, and closes it afterwards. */
export function withProject(folder, use, options) {
  const project = open(folder, options);
  try {
    return use(project);
  } finally {
    project.close();
  }
}

/** Each diagnostic of a build, type errors included, as `name place`. */
export function findings(build, folder) {
  return [...build.diagnostics, ...build.typeErrors()].map(({ name, code, span }) => {
    const place = span ? ` ${path.relative(folder, span.file)}:${span.line}:${span.column}` : '';
    return `${name === 'typescript' ? `TS${code}` : name}${place}`;
  });
}

export function check(folder, options) {
  return withProject(folder, (project) => findings(project.build(), folder), options);
}

/** All that a host can see of a build, as plain data. */
export function observe(build) {
  const { compilation, diagnostics } = build;
  const emits = compilation && !diagnostics.some(({ severity }) => severity === 'error');
  return {
    diagnostics,
    typeErrors: build.typeErrors(),
    files: [...build.files],
    edited: emits
      ? Object.fromEntries([...build.files].map((file) => [file, compilation.edit(file)?.code]))
      : undefined,
  };
}
