import { schemeOf } from '../spark/paths';
import { atLeast } from '../spark/version';
import { deployMode, isKnownFrom, manager } from './facts';
import { keytab, principal } from './properties';
import type { JobView } from './view';

/** Whether YARN's client refuses a job for having only one of a principal and a keytab. */
export function isHalfLoginRefused(job: JobView): boolean {
  if (job.get(manager) !== 'yarn' || !job.version) return false;
  const lacksPrincipal = job.setting(keytab) !== undefined && job.isUnset(principal);
  if (atLeast(job.version, '3.0')) return lacksPrincipal && job.get(deployMode) === 'cluster';
  return (
    (job.setting(principal) !== undefined && job.isUnset(keytab)) || (lacksPrincipal && atLeast(job.version, '2.4'))
  );
}

/** The scheme of a keytab that spark-submit would look for as a plain file. */
export function refusedKeytabScheme(job: JobView): string | undefined {
  const [on, scheme] = [job.get(manager), schemeOf(job.get(keytab) ?? job.setting(keytab)?.text ?? '')];
  // A single letter is a drive.
  if (!scheme || scheme.length === 1 || !job.setting(principal)) return undefined;
  if (scheme === 'local') return on === 'yarn' && job.get(deployMode) === 'cluster' ? scheme : undefined;
  const logsInEverywhere = isKnownFrom(job, '3.0');
  return on === 'yarn' || on === 'local' || (on === 'kubernetes' && logsInEverywhere) ? scheme : undefined;
}
