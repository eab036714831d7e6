// Nest's CLI as a host: `nest build` and `nest start --watch`.
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { createProject } from '../support/packed.js';
import { application, clock, manual, printed, throwPlace, tsconfig, withMissingBean } from '../tools/application.js';

const options = { module: 'NodeNext', moduleResolution: 'NodeNext', rootDir: 'src', outDir: 'dist', incremental: true };
const files = {
  ...application,
  'package.json': {},
  'nest-cli.json': manual("Nest's CLI"),
  'tsconfig.json': tsconfig({ ...options, experimentalDecorators: true, declaration: true, sourceMap: true }),
};

for (const [version, from, typescript] of [
  [11, 'test/nest/v11', 'typescript5'],
  [12, 'test/nest', 'typescript6'],
]) {
  const create = (more) =>
    createProject({ files: { ...files, ...more }, tools: ['@nestjs/cli', typescript], from: [from] });

  test(`nest build ${version} compiles, fails for as long as there is an error, and renews a file that was not edited`, async () => {
    const project = await create();
    const started = async () => {
      const built = await project.run('nest', ['build']);
      assert.is(built.status, 0, built.output);
      return (await project.run('node', ['--enable-source-maps', 'dist/main.js'])).stdout;
    };
    const first = await started();
    assert.ok(first.startsWith(printed), first);
    assert.match(first, throwPlace);

    project.write(withMissingBean);
    const before = project.read('dist/beans/greeter.js');
    for (const attempt of ['first', 'second']) {
      const failed = await project.run('nest', ['build']);
      assert.is(failed.output.match(/PW\d+ missing-bean/g)?.length, 1, `${attempt}: ${failed.output}`);
      assert.equal([failed.status, project.read('dist/beans/greeter.js')], [1, before]);
    }
    project.write(clock);
    assert.match(await started(), `clock made\n${printed}`);
  });

  test(`nest start --watch ${version} starts the program after each change that builds`, async () => {
    const project = await create({ 'tsconfig.json': tsconfig({ ...options, incremental: version === 11 }) });
    const watch = project.start('nest', ['start', '--watch', '--preserveWatchOutput']);
    try {
      await watch.waitFor(printed, 120_000);
      project.write({
        ...withMissingBean,
        'src/data/names.ts': application['src/data/names.ts'].replace('Ada', 'Eve'),
      });
      await watch.waitFor(/missing-bean[^]*Found 1 error/);
      project.write(clock);
      await watch.waitFor('clock made\nHello, Eve1');
      project.write({ 'src/beans/greeter.ts': withMissingBean['src/beans/greeter.ts'].replace(/@Cacheable.*/, '') });
      await watch.waitFor('loads: 2');
    } finally {
      await watch.stop();
    }
  });
}

test.run();
