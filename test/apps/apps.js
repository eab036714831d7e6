import path from 'node:path';
import { root } from '../support/files.js';

export const apps = path.join(root, 'examples/apps');
export const prewire = path.join(root, 'dist/transformer/hosts/cli/bin.js');
