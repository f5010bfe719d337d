import { defineRule } from '../../src/engine/rule';
import { backpressure, maxRatePerPartition, receiverMaxRate } from '../../src/job/properties';
import { streamingApi } from '../../src/job/streaming';
import { structured } from '../examples';
import { KAFKA_GUIDE } from '../sources';

const PREFIXES = ['spark.streaming.backpressure.', receiverMaxRate.name, maxRatePerPartition.name];

export const backpressureStructured = defineRule({
  id: 'backpressure-structured',
  severity: 'warning',
  summary: 'Backpressure or a DStream rate limit is set for Structured Streaming.',
  why: 'Structured Streaming has no backpressure, and reads none of these properties. Its batches are bounded by an option of the source: maxOffsetsPerTrigger for Kafka, maxFilesPerTrigger for files.',
  source: KAFKA_GUIDE,
  concerns: [backpressure, receiverMaxRate, maxRatePerPartition],
  check(job) {
    const written = job.userSettings().filter(({ key }) => PREFIXES.some((prefix) => key.startsWith(prefix)));
    const [first] = written;
    if (!first || job.need(streamingApi) !== 'structured') return undefined;
    const subject =
      written.length === 1 ? `${first.name} has` : `${first.name} and ${written.length - 1} more like it have`;
    return {
      about: written.map(({ key }) => key),
      at: 'key',
      message: `${subject} no effect on Structured Streaming, which has no backpressure.`,
      help: 'Bound each batch in the application instead, with the reader option maxOffsetsPerTrigger.',
      fix: { safe: false, edits: written.map((setting) => ({ kind: 'remove', setting })) },
    };
  },
  examples: {
    bad: [structured('conf: { spark.streaming.backpressure.enabled: true }')],
    good: [structured('streaming: { source: { type: kafka, maxOffsetsPerTrigger: 100000 } }')],
  },
});
