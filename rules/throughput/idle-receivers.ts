import { defineRule } from '../../src/engine/rule';
import { streamingApi } from '../../src/job/streaming';
import { plural } from '../../src/spark/human-units';
import { dstream } from '../examples';
import { KINESIS_GUIDE } from '../sources';

const example = (receivers: number) =>
  dstream(
    `executors: { count: 4, cores: 4 }\nstreaming: { source: { type: kinesis, shards: 3, receivers: ${receivers} } }`,
  );

export const idleReceivers = defineRule({
  id: 'idle-receivers',
  severity: 'warning',
  summary: 'A Kinesis stream has more receivers than shards.',
  why: 'A shard is read by one receiver at a time. A receiver without a shard reads nothing, and still holds a core.',
  source: KINESIS_GUIDE,
  applies: (job) => job.need(streamingApi) === 'dstream',
  check: (job) =>
    job.facts.streaming?.source?.flatMap(({ type, receivers, shards }, index) => {
      if (type !== 'kinesis' || !receivers || !shards || receivers <= shards) return [];
      const idle = receivers - shards;
      return {
        about: [`streaming.source.${index}.receivers`, `streaming.source.${index}.shards`],
        message: `${receivers} receivers share ${plural(shards, 'shard')}, so ${idle} ${idle === 1 ? 'holds a core and reads' : 'hold a core each and read'} nothing.`,
        help: `Start at most ${plural(shards, 'receiver')}, or add shards.`,
      };
    }),
  examples: { bad: [example(5)], good: [example(3)] },
});
