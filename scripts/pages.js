import path from 'node:path';
import * as prettier from 'prettier';
import { apiPage } from './api-page.js';
import { root } from './checkout.js';
import { diagnosticsPages } from './diagnostics-page.js';

/** The manual's generated pages, as `[path from the root, text]`. */
export async function generatedPages() {
  const pages = Object.entries({ ...diagnosticsPages(), 'docs/api.md': apiPage() });
  const options = { ...(await prettier.resolveConfig(path.join(root, 'docs/api.md'))), parser: 'markdown' };
  return Promise.all(pages.map(async ([page, text]) => [page, await prettier.format(text, options)]));
}
