import type { Path } from '../engine/portable';
import type { Portrait } from '../inspect/portrait/portrait';

export interface ReportFinding {
  severity: 'error' | 'warning';
  message: string;
  path: Path;
  source?: { file: string; line: number } | undefined;
  hint?: string | undefined;
}

export interface ReportConfig {
  name: string;
  portrait: Portrait;
  findings: ReportFinding[];
}

/** What the page is given. */
export interface ReportData {
  project: string;
  env?: string | undefined;
  configs: ReportConfig[];
  /** For each file: its short name, and the lines around those that the log names. */
  files: Record<string, { name: string; lines: Record<number, string> }>;
}
