import { dirname } from 'node:path';
import { nearest } from '../../diagnostics/nearest.js';
import { describe } from '../../views/describe.js';
import type { PlanReport, PlanView } from '../../views/format.js';
import { printable } from '../../views/words.js';
import { UsageError, type Invocation } from './command.js';
import { show } from './output.js';
import { projectOf } from './project.js';

export interface Viewed {
  /** With only the plans that `--context` and `--profile` choose. */
  readonly report: PlanReport;
  /** 1 where the project has errors, which have been printed. */
  readonly status: 0 | 1;
  /** The files that the build read. */
  readonly inputs: readonly string[];
}

/** Builds the project for a command that shows plans. What is kept or shared must not depend on the working folder. */
export function view(invocation: Invocation, pathsFrom: 'project' | 'working-folder'): Viewed {
  const project = projectOf(invocation);
  try {
    const { compilation, diagnostics, tsconfig, watch } = project.build();
    const status = show(diagnostics) ? 0 : 1;
    const projectFolder = tsconfig ? dirname(tsconfig.file) : process.cwd();
    const report = describe(compilation, diagnostics, pathsFrom === 'project' ? projectFolder : process.cwd());
    const inContext = choose(report.plans, 'context', invocation, (plan) => plan.configuration);
    const plans = choose(inContext, 'profile', invocation, (plan) => plan.profile);
    return { report: { ...report, plans }, status, inputs: watch.files };
  } finally {
    project.close();
  }
}

function choose(
  plans: readonly PlanView[],
  flag: string,
  { flags }: Invocation,
  nameOf: (plan: PlanView) => string | null,
): readonly PlanView[] {
  const wanted = flags[flag];
  if (typeof wanted !== 'string' || plans.length === 0) return plans;
  const chosen = plans.filter((plan) => nameOf(plan) === wanted);
  if (chosen.length > 0) return chosen;
  const names = [...new Set(plans.flatMap((plan) => nameOf(plan) ?? []))];
  const [near] = nearest(wanted, names);
  const known = names.length > 0 ? `The ${flag}s are ${names.join(', ')}.` : `No context is started with a ${flag}.`;
  throw new UsageError(
    printable(`no plan has the ${flag} '${wanted}'. ${near ? `Did you mean ${near}? ` : ''}${known}`),
  );
}

/** Says why there is nothing to show, unless the errors have. Returns the exit code. */
export function nothingToShow({ status }: Viewed): 1 {
  if (status === 0) {
    console.error(
      'prewire: there is no plan, because no file of this project calls createContext().\n' +
        'Name the tsconfig.json that includes the entry, with -p <path>.',
    );
  }
  return 1;
}
