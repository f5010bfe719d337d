import { oncePerJob } from '../../src/job/view';

const FILE_FORMATS = ['parquet', 'orc', 'json', 'csv', 'text', 'avro', 'xml', 'file'];

/** The declared sinks, each with its spec key and its type as Spark matches it. */
export const sinksOf = oncePerJob((job) =>
  (job.facts.streaming?.sinks ?? []).map((sink, index) => {
    const format = job.known(sink.type)?.toLowerCase();
    return { key: `streaming.sinks.${index}`, format, writesFiles: FILE_FORMATS.includes(format ?? ''), ...sink };
  }),
);
