import { suggestionsFor, whyText } from '../../../views/why.js';
import { printable } from '../../../views/words.js';
import { UsageError, type Invocation, type Status } from '../command.js';
import { nothingToShow, view } from '../viewing.js';

export default function why(invocation: Invocation): Status {
  const viewed = view(invocation, 'working-folder');
  const { plans } = viewed.report;
  if (plans.length === 0) return nothingToShow(viewed);

  const wanted = invocation.operand!;
  const text = whyText(plans, wanted);
  if (text === undefined) {
    const names = suggestionsFor(plans, wanted);
    const hint = names.length > 0 ? ` Did you mean ${names.join(' or ')}?` : '';
    throw new UsageError(
      `${printable(`no bean or class of a bean is named '${wanted}'.${hint}`)}\n"prewire plan" lists the beans.`,
    );
  }
  console.log(text);
  return viewed.status;
}
