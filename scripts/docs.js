import fs from 'node:fs';
import { diagnosticsPage, pageFile } from './diagnostics-page.js';

fs.writeFileSync(pageFile, await diagnosticsPage());
