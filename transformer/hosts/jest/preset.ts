import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { packageType } from '../../driver/files.js';

const beside = (name: string) => fileURLToPath(new URL(name, import.meta.url));

/** `preset: 'prewire'` in Jest's configuration. */
const preset: Readonly<Record<string, unknown>> = {
  transform: { '\\.[cm]?tsx?$': beside('./index.js'), '\\.[cm]?jsx?$': 'babel-jest' },
  resolver: beside('./resolver.js'),
  dependencyExtractor: beside('./scans.js'),
  // Jest tells a preset nothing of its project, so the working folder stands for that. Node loads ES modules for Jest
  // only under --experimental-vm-modules; without that, Jest asks for CommonJS whatever this says.
  extensionsToTreatAsEsm: packageType(resolve('test.ts')) === 'module' ? ['.ts', '.tsx', '.mts'] : ['.mts'],
};

export default preset;
