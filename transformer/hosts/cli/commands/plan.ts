import { planText } from '../../../views/plan-text.js';
import type { Invocation, Status } from '../command.js';
import { nothingToShow, view } from '../viewing.js';

export default function plan(invocation: Invocation): Status {
  const { json } = invocation.flags;
  const viewed = view(invocation, json ? 'project' : 'working-folder');
  const { report, status } = viewed;
  if (!json && report.plans.length === 0) return nothingToShow(viewed);
  console.log(json ? JSON.stringify(report, null, 2) : report.plans.map(planText).join('\n\n'));
  return status;
}
