import { isDeepStrictEqual } from 'node:util';
import * as assert from 'uvu/assert';
import { profiles } from './graphs.js';
import { outcomesOf } from './interpreter.js';

/**
 * Asserts that the diagnostics say of each profile just what the interpreter found. Gives, for each profile, the
 * outcomes that agree, and whether the rules allowed no other verdict.
 */
export function assertVerdicts(graph, diagnostics) {
  const others = diagnostics.filter(
    ({ name, severity }) => severity === 'error' && !/early-bean|missing-proc/.test(name),
  );
  assert.is(others.map(({ name, message }) => `${name}: ${message}`).join('\n'), '');

  return profiles.map((profile) => {
    const ofProfile = diagnostics.filter((diagnostic) => appliesTo(diagnostic, profile));
    const beansOf = (name) => {
      const named = ofProfile.filter((diagnostic) => diagnostic.name === name);
      return [...new Set(named.map(({ message }) => /'(.+?)'/.exec(message)[1]))].toSorted();
    };
    const actual = verdictOf({
      early: beansOf('early-bean'),
      skipped: beansOf('skipped-processor'),
      lacksProcessor: ofProfile.some(({ name }) => name === 'missing-processor'),
    });
    const all = outcomesOf(graph, profile);
    const outcomes = all.filter((outcome) => isDeepStrictEqual(verdictOf(outcome), actual));
    const expected = all.map((outcome) => JSON.stringify(verdictOf(outcome))).join(' or ');
    assert.ok(outcomes.length > 0, `In ${profile}, the check says ${JSON.stringify(actual)}, the start ${expected}`);
    return { ...actual, outcomes, isForced: outcomes.length === all.length };
  });
}

function appliesTo({ profiles: own, notes }, profile) {
  const where = notes.find(({ text }) => text.startsWith('where mode '));
  return where ? where.text === `where mode is '${profile}'` : (own?.includes(profile) ?? true);
}

/** An error may hide lesser findings that follow from it, so those are compared only where there is none. */
function verdictOf({ lacksProcessor, early, skipped }) {
  if (lacksProcessor) return { verdict: 'missing-processor' };
  if (early.length > 0) return { verdict: 'early-bean', beans: early };
  return skipped.length > 0 ? { verdict: 'skipped-processor', beans: skipped } : { verdict: 'sound' };
}
