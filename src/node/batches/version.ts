import manifest from '../../../package.json' with { type: 'json' };

/** Results are the same only within a version, so it is part of every job. */
export const VERSION: string = manifest.version;
