import {
  transform,
  type OnLoadResult,
  type OnResolveArgs,
  type OnResolveResult,
  type Plugin,
  type PluginBuild,
} from 'esbuild';
import { existsSync, readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { dirname, isAbsolute, join, relative } from 'node:path';
import { isInstalled, packageFolder, readManifest, realPath } from '../../../driver/files.js';
import { spelled } from '../../../model/paths.js';
import { withClassNames } from './package-names.js';

/** Packages that exist to find or build a native addon, and so mark those that depend on them. */
const addonTools = /^(?:bindings|node-gyp-build.*|prebuild-install|node-addon-api|nan|(?:@mapbox\/)?node-pre-gyp)$/;
/** The name of a package that holds another's binary for one platform. */
const platformPackage = /(?:linux|darwin|win32)-(?:x64|arm64)/;

/**
 * Bundles installed packages so that they still work. Native ones cannot be, and are loaded from where they are
 * installed; their names are added to `natives`. With `keepsNames`, packages' classes keep their names.
 */
export function installedPackages(outfile: string, natives: Set<string>, keepsNames: boolean): Plugin {
  const folder = realPath(dirname(outfile));

  /** Relative inside a project, which may be moved as a whole; absolute from outside, where the bundle moves alone. */
  const fromOutput = (path: string) => {
    const [project] = path.split('/node_modules/');
    if (isInstalled(path) && path.startsWith('/') && !`${folder}/`.startsWith(`${project}/`)) return path;
    const way = spelled(relative(folder, path));
    return isAbsolute(way) || way.startsWith('../') ? way : `./${way}`;
  };

  async function resolveImport(esbuild: PluginBuild, args: OnResolveArgs): Promise<OnResolveResult | undefined> {
    const { path: specifier, importer, kind, resolveDir, namespace } = args;
    if (args.pluginData === resolveImport || kind === 'entry-point' || namespace !== 'file' || isBuiltin(specifier)) {
      return undefined;
    }
    const found = await esbuild.resolve(specifier, { importer, kind, resolveDir, pluginData: resolveImport });
    // A package may name a peer that is not installed, on a path that this program never takes.
    if (found.errors.length > 0) return isInstalled(importer) ? { external: true } : undefined;
    if (found.external) return undefined;

    const [, root, name] = /^(.*\/node_modules\/((?:@[^/]+\/)?[^/]+))\//.exec(spelled(found.path)) ?? [];
    if (!found.path.endsWith('.node') && !(root && isNative(root))) return undefined;
    if (name) natives.add(name);
    const byName =
      root && name && specifier.startsWith(name) && packageFolder(name, dirname(outfile)) === realPath(root);
    return { path: byName ? specifier : fromOutput(found.path), external: true };
  }

  return {
    name: 'installed-packages',
    setup(esbuild) {
      esbuild.onResolve({ filter: /^[^.]|\.node$/ }, (args) => resolveImport(esbuild, args));

      esbuild.onLoad({ filter: /[\\/]node_modules[\\/].*\.[cm]?js$/, namespace: 'file' }, async ({ path }) => {
        const written = readFileSync(path, 'utf8');
        const text = keepsNames ? withClassNames(written) : written;
        return (await keepPlace(text, fromOutput(path))) ?? (text === written ? undefined : { contents: text });
      });
    },
  };
}

const ownPlace = {
  __dirname: '__prewireOwn.dirname',
  __filename: '__prewireOwn.filename',
  'import.meta.dirname': '__prewireOwn.dirname',
  'import.meta.filename': '__prewireOwn.filename',
  'import.meta.url': '__prewireOwn.url',
};

/** Packages find their templates and workers through their own place on disk, so its names must keep their meaning. */
async function keepPlace(text: string, fromOutput: string): Promise<OnLoadResult | undefined> {
  if (!Object.keys(ownPlace).some((name) => text.includes(name))) return undefined;
  // A file that does not parse is left for the bundle to report, with its name.
  const result = await transform(text, { define: ownPlace, logLevel: 'silent' }).catch(() => undefined);
  const declaration = `var __prewireOwn = __prewirePlace(${JSON.stringify(fromOutput)});\n`;
  return (
    result && { contents: result.code.replace(/^(?:#!.*\n)?(?:"use strict";\n)?/, (start) => start + declaration) }
  );
}

function isNative(root: string): boolean {
  const { gypfile, napi, dependencies, optionalDependencies } = readManifest(root) ?? {};
  return (
    Boolean(gypfile ?? napi) ||
    ['binding.gyp', 'prebuilds'].some((name) => existsSync(join(root, name))) ||
    Object.keys(dependencies ?? {}).some((name) => addonTools.test(name)) ||
    Object.keys(optionalDependencies ?? {}).some((name) => platformPackage.test(name))
  );
}
