/** `node --import prewire/register main.ts`. `PREWIRE_TSCONFIG` names a project other than the nearest. */
import { resolve } from 'node:path';
import { installLoader } from './install.js';
import { compileOnDemand } from './on-demand.js';

const tsconfig = process.env.PREWIRE_TSCONFIG;

installLoader(compileOnDemand(tsconfig ? resolve(tsconfig) : undefined, { warn: true }));
