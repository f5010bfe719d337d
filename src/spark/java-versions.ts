/**
 * The Javas that know an option: `from` is the first, and `until` the first that refuses it.
 * `until` is a long-term release, and `from` the one after a long-term release that refuses the option.
 */
export interface OptionLife {
  readonly from?: number;
  readonly until?: number;
  readonly instead?: string;
}

const flags = (names: string) => new RegExp(`^-XX:[+-]?(${names.trim().split(/\s+/).join('|')})(=|$)`);

const LIVES: readonly (readonly [RegExp, OptionLife])[] = [
  [
    flags(`PrintGCDateStamps PrintGCTimeStamps PrintGCCause PrintGCApplicationStoppedTime PrintHeapAtGC PrintReferenceGC
      PrintGCApplicationConcurrentTime PrintTenuringDistribution PrintAdaptiveSizePolicy PrintPromotionFailure
      UseGCLogFileRotation NumberOfGCLogFiles GCLogFileSize`),
    { until: 11, instead: '-Xlog:gc*' },
  ],
  [flags('UseParNewGC CMSIncrementalMode UseCMSCompactAtFullCollection CMSFullGCsBeforeCompaction'), { until: 11 }],
  [flags('UseCGroupMemoryLimitForHeap'), { until: 11 }],
  [flags('UseConcMarkSweepGC'), { until: 17, instead: '-XX:+UseG1GC' }],
  [flags('UseParallelOldGC'), { until: 17, instead: '-XX:+UseParallelGC' }],
  [flags('CMS\\w+ UseCMS\\w+ AggressiveOpts'), { until: 17 }],
  [flags('PermSize MaxPermSize'), { until: 17, instead: '-XX:MaxMetaspaceSize' }],
  [flags('UseBiasedLocking'), { until: 21 }],
  [/^(--add-(opens|exports|modules)|--illegal-access|-Xlog)([=:]|$)/, { from: 9 }],
  [flags('UseZGC UseEpsilonGC'), { from: 9 }],
];

export function lifeOfOption(option: string): OptionLife | undefined {
  return option.startsWith('-D') ? undefined : LIVES.find(([pattern]) => pattern.test(option))?.[1];
}
