import type { Model, Silence } from '../model/program.js';
import type { Span } from '../model/types.js';
import type { Diagnostic } from './diagnostic.js';

/** Whether a file is the project's own source, where the user can write a comment. */
type IsOwn = (file: string) => boolean;

/** Makes the test of whether a comment at a place silences a kind of diagnostic. */
export function silenceTest(
  silences: readonly Silence[],
): (place: Span | undefined, diagnostic: Pick<Diagnostic, 'name' | 'code'>) => boolean {
  const silenced = new Set(silences.map(({ file, line, name }) => `${file}:${line}:${name}`));
  return (place, { name, code }) =>
    [name, `PW${code}`].some((each) => silenced.has(`${place?.file}:${place?.line}:${each}`));
}

/** Merges the same finding from several plans, drops silenced warnings, and sorts by place. */
export function finish(diagnostics: readonly Diagnostic[], { silences, contexts }: Model, isOwn: IsOwn): Diagnostic[] {
  const isSilencedAt = silenceTest(silences);
  const placesOf = ({ span }: Diagnostic) =>
    span && isOwn(span.file) ? [span] : [span, ...contexts.map((call) => call.span)];
  const isSilenced = (diagnostic: Diagnostic) =>
    diagnostic.severity === 'warning' && placesOf(diagnostic).some((place) => isSilencedAt(place, diagnostic));
  const unique = new Map<string, Diagnostic>();
  for (const diagnostic of diagnostics.filter((each) => !isSilenced(each))) {
    const key = [diagnostic.code, diagnostic.span?.file, diagnostic.span?.start, diagnostic.message].join('\0');
    const earlier = unique.get(key);
    const profiles = [...new Set([...(earlier?.profiles ?? []), ...(diagnostic.profiles ?? [])])];
    // A fault that also shows without any profile is not about profiles.
    const general = earlier && (!earlier.profiles || !diagnostic.profiles);
    unique.set(key, earlier ? { ...earlier, profiles: general ? undefined : profiles } : diagnostic);
  }
  const fileOf = ({ span }: Diagnostic) => span?.file ?? '';
  return [...unique.values()].sort(
    (a, b) =>
      Number(fileOf(a) > fileOf(b)) - Number(fileOf(a) < fileOf(b)) ||
      (a.span?.start ?? 0) - (b.span?.start ?? 0) ||
      a.code - b.code,
  );
}

/** A diagnostic as `"strict"` has it. A warning becomes an error that says how to let it pass. */
export function strictly(diagnostic: Diagnostic, isOwn: IsOwn): Diagnostic {
  const { severity, span, name, help } = diagnostic;
  if (severity === 'error') return diagnostic;
  const place = span && isOwn(span.file) ? 'this line' : 'the createContext call';
  const escape = `"strict" makes this warning an error; to allow it, put // prewire-ignore ${name} above ${place}`;
  return { ...diagnostic, severity: 'error', help: [...help, escape] };
}
