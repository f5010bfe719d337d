import { sparkDocs } from '../sources';

export const KINESIS_GUIDE = sparkDocs('Spark Streaming + Kinesis Integration', 'streaming-kinesis-integration.html');
