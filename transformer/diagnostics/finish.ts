import type { Silence } from '../model/program.js';
import type { Diagnostic } from './diagnostic.js';

/** Merges the same finding from several plans, drops silenced warnings, and sorts by place. */
export function finish(diagnostics: readonly Diagnostic[], silences: readonly Silence[]): Diagnostic[] {
  const silenced = new Set(silences.map(({ file, line, name }) => `${file}:${line}:${name}`));
  const isSilenced = ({ severity, span, name, code }: Diagnostic) =>
    severity === 'warning' && [name, `PW${code}`].some((each) => silenced.has(`${span?.file}:${span?.line}:${each}`));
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
