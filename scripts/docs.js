import fs from 'node:fs';
import path from 'node:path';
import { root } from './checkout.js';
import { generatedPages } from './pages.js';

const pages = await generatedPages();
fs.rmSync(path.join(root, 'docs/diagnostics'), { recursive: true, force: true });
fs.mkdirSync(path.join(root, 'docs/diagnostics'));
for (const [page, text] of pages) fs.writeFileSync(path.join(root, page), text);
