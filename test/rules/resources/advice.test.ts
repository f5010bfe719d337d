import fc from 'fast-check';
import { expect, test } from 'vitest';
import { batch } from '../../../rules/examples';
import { resourcesFamily } from '../../../rules/resources';
import { specFamily } from '../../../rules/spec';
import { jobFixture } from '../../support/fixtures';
import { findingsOf, load, propertiesOf } from '../../support/jobs';

const RULES = [...specFamily.rules, ...resourcesFamily.rules];
const ADVISING = ['container-too-large', 'executors-do-not-fit', 'worker-headroom'];

const between = (min: number, max: number) => fc.integer({ min, max });
const anySpec = fc.record({
  name: fc.constant('orders'),
  spark: fc.constantFrom('2.4.8', '3.5.5'),
  tune: fc.boolean(),
  app: fc.constant({ resource: '/app.jar', class: 'App' }),
  cluster: fc.record({
    master: fc.constantFrom('yarn', 'spark://master:7077'),
    deployMode: fc.constantFrom('client', 'cluster'),
    nodes: fc.record({ count: between(1, 4), cores: fc.constant(16), memory: between(6, 12).map((gb) => `${gb}g`) }),
    yarn: fc.record({ minAllocation: fc.constantFrom('32m', '512m', '1g') }),
  }),
  executors: fc.record({ count: between(1, 8), cores: fc.constant(2), memory: between(2, 14).map((gb) => `${gb}g`) }),
});

test('a heap that a finding advises ends that finding, and 1 MiB more does not', async () => {
  const followed = new Set<string>();
  for (const spec of fc.sample(anySpec, { seed: 2, numRuns: 40, unbiased: true })) {
    const findings = async (set = {}) => (await load(JSON.stringify(spec), { set }, RULES)).findings;
    for (const { rule, help } of await findings()) {
      const [, amount, unit] = /(?:executors\.memory|the heap) to (\d+)([mg]) or less/.exec(help ?? '') ?? [];
      if (!amount) continue;
      const mb = Number(amount) * (unit === 'g' ? 1024 : 1);
      const remains = async (heapMb: number) =>
        (await findings({ 'executors.memory': `${heapMb}m` })).some((finding) => finding.rule === rule);
      expect([await remains(mb), await remains(mb + 1)], `${rule} on ${JSON.stringify(spec)}`).toEqual([false, true]);
      followed.add(rule);
    }
  }
  expect([...followed].sort()).toEqual(ADVISING);
});

test('on a cluster that grows, every heap up to the advised one fits', async () => {
  const growing = batch(`
    cluster:
      nodes: { count: 1, cores: 16, memory: 32g }
      autoscaling: { min: 1, max: 4 }
      yarn: { minAllocation: 256m }
    driver: { memory: 6g }
    executors: { count: 14, cores: 2, memory: 10g }`);
  const [{ help }] = await findingsOf('executors-do-not-fit', growing);
  // 14 need four on a node: 32g / 4 = 8g, less the 1g of overhead that tuning gives where it can.
  expect(help).toContain('to 7g or less');
  for (const heap of ['7g', '7000m', '6g', '2049m'])
    expect(await findingsOf('executors-do-not-fit', growing, { set: { 'executors.memory': heap } })).toEqual([]);
});

test('the advised cores are the most with which all executors fit', async () => {
  // Two workers of 8 cores, one of which also holds the driver: 3 + 3 + 1 and 3 + 3.
  const spec = batch(`
    cluster: { master: "spark://master:7077", nodes: { count: 2, cores: 8, memory: 32g } }
    executors: { count: 4, cores: 5 }`);
  const [{ help }] = await findingsOf('executors-do-not-fit', spec);
  expect(help).toMatch(/^Lower executors.cores to 3,/);
});

test('the taxi job’s advice names the overhead that goes with its heap', async () => {
  const taxi = jobFixture('taxi-structured-yarn');
  const [{ help }] = await findingsOf('executors-do-not-fit', taxi);
  // 4655 + 465 = 5120, which fits a node of 6144 beside the application master's 1024.
  expect(help).toContain('to 4655m or less (its overhead is then 465m)');
  const advised = { set: { 'executors.memory': '4655m' } };
  expect(await findingsOf('executors-do-not-fit', taxi, advised)).toEqual([]);
  expect(await propertiesOf(taxi, advised)).not.toHaveProperty(['spark.executor.memoryOverhead']);
});
