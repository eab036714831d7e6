import { entry } from '../diagnostic.js';

const rebuild = (library: string) => `build ${library} again with "prewire build" or tspc, or install it again`;

/** PW6xx: using libraries, and emitting a file for each module, as building one does. */
export const libraries = {
  'not-a-library': entry({
    code: 601,
    severity: 'error',
    explanation:
      '`@Import` or `createContext` names a class that is known only from a declaration file, and no ' +
      '`prewire.metadata.json` covers that file. Declarations keep no decorators, so the compiler cannot see the ' +
      "class's beans. Build the package with Prewire and publish the metadata, or make the object in a `@Bean` method.",
    message: ({ name }: { name: string }) =>
      `'${name}' comes from declarations without Prewire's metadata, so its beans cannot be known`,
    help: ({ name }) => [
      'build its package with "prewire build" or tspc, with "declaration": true, and publish prewire.metadata.json beside the unbundled declarations',
      `or, if it is an ordinary class, return a ${name} from a @Bean method`,
    ],
  }),
  'newer-metadata': entry({
    code: 602,
    severity: 'error',
    explanation: "A library's metadata has a format from a later release of Prewire. Upgrade Prewire.",
    message: ({ library, format, known }: { library: string; format: number; known: number }) =>
      `${library} was built by a newer Prewire: its metadata has format ${format}, and this release reads format ${known}`,
    help: ({ library }) => [`upgrade prewire, or install an earlier version of ${library}`],
  }),
  'broken-metadata': entry({
    code: 603,
    severity: 'error',
    explanation:
      "A library's `prewire.metadata.json` cannot be read, is not JSON, lacks a field, or was changed after it was " +
      'written. Build or install the library again.',
    message: ({ library, reason }: { library: string; reason: string }) =>
      `the metadata of ${library} cannot be used: ${reason}`,
    help: ({ library }) => [rebuild(library)],
  }),
  'stale-metadata': entry({
    code: 604,
    severity: 'error',
    explanation:
      "One of a library's declaration files does not come from the build that wrote its metadata. Usually plain `tsc` " +
      'has written over the output, and then the JavaScript is not compiled by Prewire either. Build the library again.',
    message: ({ library, file }: { library: string; file: string }) =>
      `the metadata of ${library} is out of date: ${file} was written by another build`,
    help: ({ library }) => [
      rebuild(library),
      'if a tool rewrites the declarations after the build, have it keep their "// prewire" comments',
    ],
  }),
  'bundled-declarations': entry({
    code: 605,
    severity: 'error',
    explanation:
      'Metadata names each class by the declaration file that the compiler wrote for it. A tool that rolls the ' +
      'declarations up into one file breaks that link. Publish them as they were emitted.',
    message: ({ library, name, file }: { library: string; name: string; file: string; original: string }) =>
      `the declarations of ${library} were bundled, so its metadata does not describe the '${name}' in ${file}`,
    help: ({ original }) => [`publish the declarations as they were emitted, with the class in ${original}`],
  }),
  'duplicate-library': entry({
    code: 606,
    severity: 'warning',
    explanation:
      'Two different versions of one library are in use. Matching is by declaration, so a bean from one copy never ' +
      'fills a site that names a type from the other. Identical copies count as one and are not reported.',
    message: ({ name, versions }: { name: string; versions: readonly string[] }) =>
      `'${name}' is installed more than once (${versions.join(', ')}), and the beans of one copy do not match the types of another`,
    help: ({ name }) => [`make all packages use one version: "npm explain ${name}" shows who needs each`],
  }),
  'single-file-output': entry({
    code: 607,
    severity: 'error',
    explanation:
      "Generated code and library metadata refer to modules by their files, which TypeScript's `outFile` option " +
      'merges. Use `outDir`, or bundle with `prewire build <entry.ts> --outfile <file>`.',
    message: (_: Record<string, never>) => 'Prewire cannot compile a project that sets "outFile"',
    help: () => ['set "outDir" instead, or bundle with "prewire build <entry.ts> --outfile <file>"'],
  }),
  'not-a-program-transformer': entry({
    code: 608,
    severity: 'error',
    explanation:
      'The entry for `prewire/transformer` in `compilerOptions.plugins` lacks `"transformProgram": true`. Without it ' +
      'ts-patch calls Prewire too late to report errors or to hold the output back.',
    message: (_: Record<string, never>) => 'the "prewire/transformer" plugin needs "transformProgram": true',
    help: () => ['in tsconfig.json, write { "transform": "prewire/transformer", "transformProgram": true }'],
  }),
  'nothing-to-emit': entry({
    code: 609,
    severity: 'error',
    explanation:
      '`prewire build` without an entry writes the files that `tsc` would, and this project sets `noEmit`. Remove the ' +
      'option, name an entry to get a bundle, or use `prewire check`.',
    message: (_: Record<string, never>) => 'this project sets "noEmit", so there is nothing to build',
    help: () => [
      'remove "noEmit" and set "outDir"',
      'or make a bundle, with "prewire build <entry.ts> --outfile <file>"',
    ],
  }),
};
