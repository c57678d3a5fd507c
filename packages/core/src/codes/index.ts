import { CHART_WARNINGS, type ChartErrorCode, type TemplateFaultCode } from './charts';
import { DOWNLOAD_WARNINGS, type DownloadErrorCode } from './downloads';
import type { EngineErrorCode } from './engines';
import type { FluxErrorCode } from './flux';
import { HELMFILE_WARNINGS, type HelmfileErrorCode } from './helmfile';
import type { InspectErrorCode } from './inspect';
import { LAYER_WARNINGS, type LayerErrorCode } from './layers';
import { NX_WARNINGS, type NxErrorCode } from './nx';
import { RELEASE_WARNINGS, type ReleaseErrorCode } from './releases';
import { SET_WARNINGS, type SetErrorCode } from './set';
import { VALIDATE_WARNINGS } from './validate';
import { WORKSPACE_WARNINGS, type WorkspaceErrorCode } from './workspace';

// Every kind of fault that a diagnostic can name. Programs see these codes, so a released one keeps its spelling.

/** The codes that the `warnings` setting takes. docs/warnings.md describes each. */
export const WARNING_CODES = [
  ...DOWNLOAD_WARNINGS,
  ...HELMFILE_WARNINGS,
  ...LAYER_WARNINGS,
  ...CHART_WARNINGS,
  ...NX_WARNINGS,
  ...RELEASE_WARNINGS,
  ...SET_WARNINGS,
  ...VALIDATE_WARNINGS,
  ...WORKSPACE_WARNINGS,
].sort();

export type Code =
  | (typeof WARNING_CODES)[number]
  | DownloadErrorCode
  | EngineErrorCode
  | FluxErrorCode
  | HelmfileErrorCode
  | LayerErrorCode
  | InspectErrorCode
  | ChartErrorCode
  | TemplateFaultCode
  | ReleaseErrorCode
  | SetErrorCode
  | WorkspaceErrorCode
  | NxErrorCode;
