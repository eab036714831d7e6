/** `node --import prewire/register main.ts`. `PREWIRE_TSCONFIG` names a project other than the nearest. */
import { resolve } from 'node:path';
import { installLoader } from '../../driver/loader/install.js';
import { compileOnDemand } from '../../driver/loader/on-demand.js';
import { requireNode } from '../../driver/runtimes.js';

requireNode('prewire/register');

// `prewire run` names the project in the URL, which reaches a forked child but no unrelated program.
const tsconfig = new URL(import.meta.url).searchParams.get('tsconfig') ?? process.env.PREWIRE_TSCONFIG;

installLoader(compileOnDemand(tsconfig ? resolve(tsconfig) : undefined, { warn: true }));
