import { createContext } from 'prewire';
import { yamlFile } from 'prewire/settings/yaml';
import { HttpServer } from './http-server.js';
import { Shop } from './shop.js';

// Both profiles are planned and checked by every build.
const app = await createContext(Shop, {
  profile: process.argv.includes('--redis') ? 'redis' : 'memory',
  files: [yamlFile(new URL('../settings.yaml', import.meta.url))],
});
const server = app.get(HttpServer);

async function shutDown(): Promise<void> {
  console.log('Shutting down');
  // The server first: a request whose body is still arriving has yet to enter the context, which must be open for it.
  await server.stop();
  await app.close();
}
process.once('SIGTERM', shutDown).once('SIGINT', shutDown);

console.log(`The shop is open at ${await server.listen()}`);
