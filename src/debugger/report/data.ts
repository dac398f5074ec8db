import type { Source } from '../../core/lines';
import type { Recording } from '../../core/saved';
import type { Path } from '../../core/values';

export interface ReportFinding {
  id: string;
  severity: 'error' | 'warning';
  message: string;
  path: Path;
  source?: Source | undefined;
  definedAt?: Source | undefined;
  /** Where a page has thrown. */
  thrownAt?: Source[] | undefined;
  hint?: string | undefined;
  /** As lines of text. */
  fix?: string[] | undefined;
  choices?: string[] | undefined;
}

export interface FileGroup {
  /** Each way that the files may go: its loaders in running order, and then its module type. */
  ways: { name: string; path: Path }[][];
  files: string[];
}

export interface ReportFiles {
  groups: FileGroup[];
  note: string | undefined;
}

export interface ReportConfig {
  name: string;
  recording: Recording;
  findings: ReportFinding[];
  /** What the checks could not look at. */
  notes: string[];
  sources: ReportFiles;
  /** The pages that were opened, each with a JPEG in base64. */
  pictures: { page: string; picture: string }[];
}

/** What the page is given. */
export interface ReportData {
  project: string;
  env?: string | undefined;
  configs: ReportConfig[];
  /** The variables of the environment that the project's files have read. */
  reads: { name: string; isSet: boolean; source: Source | undefined }[];
  /** For each file: its short name, and the lines around those that the log names. */
  files: Record<string, { name: string; lines: Record<number, string> }>;
}
