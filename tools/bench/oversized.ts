const times = (count: number, text: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => text(index)).join('');

const HEAD = 'name: a\nspark: 3.5.5\napp: { resource: "hdfs:///a.py" }\ncluster: { master: yarn }\n';
const LONG = 'x'.repeat(100_000);
const WORDS = 'sql executor memory shuffle driver max size enabled timeout streaming rate files'.split(' ');

/** All different, and close enough to Spark's own that each is searched for in earnest. */
const unknownKey = (index: number) =>
  `spark.${[1, 12, 144, 1728].map((unit) => WORDS[Math.floor(index / unit) % WORDS.length]).join('.')}`;

const manifest = (properties: number) =>
  `apiVersion: sparkoperator.k8s.io/v1beta2\nkind: SparkApplication\nmetadata: { name: a }\nspec:
  type: Python\n  mode: cluster\n  image: a\n  mainApplicationFile: local:///a.py\n  sparkVersion: 3.5.5
  sparkConf:\n${times(properties, (index) => `    spark.executorEnv.A${index}: "1"\n`)}`;

const steps = (args: number) => JSON.stringify([{ Type: 'Spark', Args: ['a.py', ...Array(args).fill('a')] }]);

const environments = (count: number) => `environments: {${times(count, (index) => `e${index}: {},`)}}\n`;
const variables = (count: number) => `conf:\n${times(count, (index) => `  spark.executorEnv.A${index}: a\n`)}`;

/** By file name. */
export const PAST_A_LIMIT: Readonly<Record<string, string>> = {
  'tokens.yaml': `${HEAD}x: [${'a,'.repeat(400_000)}]`,
  'values.yaml': `${HEAD}x: [${'a,'.repeat(49_000)}]`,
  'nesting.yaml': `${HEAD}x: ${'['.repeat(20_000)}${']'.repeat(20_000)}`,
  'aliases.yaml': `${HEAD}x0: &x0 [a]\n${times(12, (i) => `x${i + 1}: &x${i + 1} [${`*x${i},`.repeat(9)}]\n`)}`,
  'characters.yaml': `${HEAD}x: ${LONG}\n${environments(20)}`,
  'environments.yaml': HEAD + environments(5000),
  'settings.yaml': HEAD + variables(4800) + environments(100),
  'properties.conf': times(5001, (index) => `spark.executorEnv.A${index} 1\n`),
  'properties.yaml': manifest(20_000),
  'arguments.json': steps(45_000),
  'arguments.sh': `spark-submit${' a.py'.repeat(90_000)}`,
  'words.sh': `spark-submit a.py${';'.repeat(1_000_000)}`,
  'substitutions.sh': `spark-submit ${'$(a '.repeat(10_000)}${')'.repeat(10_000)}`,
  'jobs.sh': 'spark-submit a.py\n'.repeat(20_000),
  'settings.sh': `JARS=${'a.jar,'.repeat(2000)}\n${times(400, (index) => `spark-submit --jars "$JARS" ${index}.py\n`)}`,
};

export const JUST_WITHIN: Readonly<Record<string, string>> = {
  'values.yaml': HEAD + variables(4900),
  'settings.yaml': HEAD + variables(450) + environments(100),
  'unknown-keys.yaml': `${HEAD}conf:\n${times(4900, (index) => `  ${unknownKey(index)}: 1\n`)}`,
  'unknown-keys.conf': times(5000, (index) => `${unknownKey(index)} 1\n`),
  'properties.yaml': manifest(4900),
  'arguments.json': steps(4900),
  'jobs.sh': times(500, (index) => `spark-submit --master yarn --executor-memory ${index + 600}m ${index}.py\n`),
};
