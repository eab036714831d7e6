import { sourceOf } from '../../../driver/modules/edited.js';
import type { Build } from '../../../driver/project/project.js';
import { requireNode } from '../../../driver/runtimes.js';
import type { Invocation, Status } from '../command.js';
import { show, tally } from '../output.js';
import { allDiagnostics, findEntry, projectOf } from '../project.js';
import { onEachBuild } from '../rebuild.js';
import { startProgram, type CheckedProgram } from '../run/program.js';
import { supervise } from '../run/supervisor.js';

export default function run(invocation: Invocation): Status {
  requireNode('"prewire run"');
  const entry = findEntry(invocation.operand!);
  const project = projectOf(invocation, entry);
  const programOf = (build: Build): CheckedProgram => ({
    entry,
    args: invocation.rest,
    tsconfig: build.tsconfig?.file,
    sources: [...build.files].map((file) => sourceOf(build, file)),
  });

  if (!invocation.flags.watch) {
    try {
      const build = project.build();
      if (!show(allDiagnostics(build))) return 1;
      startProgram(programOf(build));
      return undefined;
    } finally {
      project.close();
    }
  }

  const supervisor = supervise();
  const stopWatching = onEachBuild(project, (build) => {
    const diagnostics = allDiagnostics(build);
    if (show(diagnostics)) supervisor.restart(programOf(build));
    else console.error(`prewire: ${tally(diagnostics)} Watching for changes.`);
  });
  const signals = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
  const end = async (signal: NodeJS.Signals) => {
    // With the listeners gone, a second signal ends this process at once, and the last line ends it as the first would have.
    for (const name of signals) process.off(name, end);
    stopWatching();
    await supervisor.stop(signal === 'SIGINT' ? signal : 'SIGTERM');
    process.kill(process.pid, signal);
  };
  for (const name of signals) process.on(name, end);
  return undefined;
}
