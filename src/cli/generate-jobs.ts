import { realpathSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { type Finding, mergeFindings } from '../engine/finding';
import { isInside } from '../input/disk';
import { kindOf, STANDARD_INPUT } from '../input/kind';
import { jobName } from '../job/facts';
import type { JobView } from '../job/view';
import { clashesIn } from './clashes';
import { UsageError } from './exit';
import type { JobOptions } from './job-options';
import type { Loaded } from './load';
import { loadAll, loadEvery } from './load-all';
import { generatedFoldersIn } from './output-folder';
import { tell } from './streams';

export const BUILD = 'build';

export interface Choice extends JobOptions {
  readonly allEnvs?: boolean;
}

const isFolder = (path: string) => path !== '-' && statSync(path).isDirectory();

/** The chosen environment's job, else the spec as it stands. What a folder holds besides is passed over. */
function chosenIn({ file, jobs, reading }: Loaded, named: boolean, { env, allEnvs }: Choice): JobView[] {
  if (jobs.some(({ written }) => written.kind !== 'spec')) {
    throw new UsageError(`${file.path} is not a spec. sparkops import makes one from it.`);
  }
  const chosen = jobs.filter(({ written }) => allEnvs || written.environment === env);
  if (chosen.length > 0 || jobs.length === 0) return chosen;
  const advice = `${file.path} is complete only in an environment: choose one of ${reading.environments?.join(', ')} with --env, or all with --all-envs.`;
  if (named) throw new UsageError(advice);
  tell(advice, 'note');
  return [];
}

/** The jobs to generate for, with their findings and those of the specs that gave no job. */
export async function jobsAt(
  paths: readonly string[],
  choice: Choice,
): Promise<{ jobs: JobView[]; findings: Finding[] }> {
  const loaded = await loadEvery(paths, choice);
  const files = new Set(paths.filter((path) => path !== '-').map((path) => realpathSync(path)));
  const isNamed = ({ file }: Loaded) => file.path === STANDARD_INPUT || files.has(realpathSync(file.path));
  const specs = loaded.filter((each) => isNamed(each) || kindOf(each.file, false)?.startsWith('spec'));
  const jobs = specs.flatMap((each) => chosenIn(each, isNamed(each), choice));
  const chosen = new Set(jobs.map(({ written }) => written));
  const findings = specs.flatMap((each) => each.findings).filter(({ job }) => !job || chosen.has(job));
  const clashesOf = clashesIn(loaded);
  const clashes = specs.flatMap(({ file, jobs: all }) =>
    all.filter(({ written }) => chosen.has(written)).flatMap((job) => clashesOf(file.path, job)),
  );
  return { jobs, findings: mergeFindings([...findings, ...clashes]) };
}

/** A name is the user's text, and must stay one folder. */
const folderName = (name: string) => name.replace(/[^\p{L}\p{M}\p{N}_.@+= -]/gu, '-').replace(/^\.+$/, '-');

/** The way from `build` to the job's folder. Undefined where its name is known only at run time. */
export function stepsTo(job: JobView): string[] | undefined {
  const [name, { environment }] = [job.get(jobName), job.written];
  return name === undefined ? undefined : [name, environment ?? []].flat().map(folderName);
}

/**
 * The generated folders of jobs that were removed or renamed. The paths may be only some of the specs, so every spec
 * below the working directory has its say, in every environment.
 */
export async function orphansBesides(
  folders: readonly string[],
  paths: readonly string[],
  choice: Choice,
): Promise<string[]> {
  const here = realpathSync('.');
  if (!paths.some(isFolder) || !paths.every((path) => isInside(here, resolve(path)))) return [];
  const orphans = new Set(generatedFoldersIn(BUILD).filter((folder) => !folders.includes(folder)));
  if (orphans.size === 0) return [];
  const everywhere = { set: choice.set ?? [], var: choice.var ?? [], tune: false };
  for await (const { jobs } of loadAll(['.', ...paths], everywhere, () => {})) {
    for (const job of jobs) if (job.written.kind === 'spec') orphans.delete(join(BUILD, ...(stepsTo(job) ?? [])));
  }
  return [...orphans];
}
