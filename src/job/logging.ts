import { firstJavaOption } from '../spark/java-options';
import { shippedName } from '../spark/paths';
import { MIB } from '../spark/units';
import { atLeast, type SparkVersion } from '../spark/version';
import { FILES } from './properties';
import type { Part } from './setting';
import type { Logging } from './spec/schema';
import type { JobView } from './view';

export const LOG_FILE = 'log4j-yarn.properties';

/** Names the log folder of a driver that runs outside YARN. Not `spark.…`, which Spark would take for a setting. */
export const LOG_FOLDER_PROPERTY = 'job.log.dir';

/** The properties by which a standalone worker rolls its executors' output. */
export const WORKER_ROLLING = 'spark.executor.logs.rolling.';

export type Dialect = 1 | 2;

export function log4jDialect(version: SparkVersion): Dialect {
  return atLeast(version, '3.3') ? 2 : 1;
}

export const CONFIGURATION_PROPERTY: Readonly<Record<Dialect, string>> = {
  1: 'log4j.configuration',
  2: 'log4j.configurationFile',
};

/** The file that each log4j finds on the class path without being told. */
export const DEFAULT_FILE: Readonly<Record<Dialect, string>> = { 1: 'log4j.properties', 2: 'log4j2.properties' };

export interface LogOption {
  readonly part: Part;
  readonly property: string;
  /** The log4j that the property belongs to. */
  readonly dialect: Dialect;
  readonly location: string;
}

/** The Java options that name a log configuration. */
export function logOptionsIn(parts: readonly Part[]): LogOption[] {
  return parts.flatMap((part) => {
    const option = firstJavaOption(part.text);
    const [, property, location = ''] =
      /^-D(log4j\.configuration|log4j2?\.configurationFile)=(.*)$/s.exec(option) ?? [];
    return property ? { part, property, location, dialect: property === CONFIGURATION_PROPERTY[1] ? 1 : 2 } : [];
  });
}

export type LogSettings = { readonly [Key in keyof Logging]-?: NonNullable<Logging[Key]> };

export function logSettings(job: JobView): LogSettings {
  const { logging } = job.facts;
  const own = typeof logging === 'object' ? logging : {};
  return {
    level: own.level ?? 'INFO',
    maxFileSize: own.maxFileSize ?? 50 * MIB,
    maxFiles: own.maxFiles ?? 5,
    app: own.app ?? [],
    levels: own.levels ?? {},
    json: own.json ?? false,
  };
}

export const YARN_FILES = 'spark.yarn.dist.files';

/** The files that YARN puts into each container's working directory. */
export function shippedFiles(job: JobView): Part[] {
  return [...job.parts(FILES), ...job.parts(YARN_FILES)];
}

/** A shipped file that log4j would pick up, or that is plainly meant for it. */
export function isLogFile({ text }: Part): boolean {
  return /^log4j.*\.(properties|xml|json|ya?ml)$/.test(shippedName(text));
}

export const JSON_LAYOUT = 'SparkopsJsonLayout.class';

/** Names the appender for JSON lines in log4j 1, so that a driver without the layout class can do without. */
export const JSON_APPENDER_PROPERTY = 'job.log.json';

export function needsJsonLayout(job: JobView): boolean {
  return logSettings(job).json && job.version !== undefined && log4jDialect(job.version) === 1;
}
