import { createProject } from '../support/packed.js';

const packages = ['common', 'core', 'testing', 'platform-express', 'platform-fastify', 'cli'].map(
  (name) => `@nestjs/${name}`,
);

/** Each supported version of Nest, in the module format that its projects usually have. */
export const versions = [
  [11, 'commonjs', 'test/nest/v11', 'typescript5'],
  [12, 'module', 'test/nest', 'typescript6'],
].map(([version, type, from, typescript]) => ({
  version,
  type,
  create: (files, tools = []) =>
    createProject({
      files: { ...files, 'package.json': { name: 'app', ...files['package.json'], type } },
      tools: [...packages, 'reflect-metadata', 'rxjs', '@types/node', typescript, ...tools],
      from: [from, '.', 'test/hosts'],
    }),
}));
