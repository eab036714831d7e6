import type { Invocation, Status } from '../command.js';
import { show, tally } from '../output.js';
import { allDiagnostics, projectOf } from '../project.js';
import { onEachBuild } from '../rebuild.js';

export default function check(invocation: Invocation): Status {
  const project = projectOf(invocation);
  if (invocation.flags.watch) {
    onEachBuild(project, (build) => {
      const diagnostics = allDiagnostics(build);
      show(diagnostics);
      console.log(`${tally(diagnostics)} Watching for changes.`);
    });
    return undefined;
  }

  try {
    const diagnostics = allDiagnostics(project.build());
    const passed = show(diagnostics);
    console.log(tally(diagnostics));
    return passed ? 0 : 1;
  } finally {
    project.close();
  }
}
