import * as fs from 'node:fs';
import { type FileHandle, open } from 'node:fs/promises';
import { fileError } from '../file-error.js';
import { realPathOf } from '../real-path.js';
import { retryAccess } from '../retry.js';
import { keepDraftAside, publishDraft, startDraft } from '../write-atomically.js';

/** An export that nobody else can touch yet: a draft, or a pipe or device, which is written to directly. */
export class NewExport {
  private constructor(
    private readonly file: FileHandle,
    private readonly target: string,
    private readonly draft?: string,
  ) {}

  /** Whatever file is at `path` stays until `publish`. */
  static async create(path: string): Promise<NewExport> {
    const status = fs.statSync(path, { throwIfNoEntry: false });
    if (status && !status.isFile()) return new NewExport(await open(path, 'w'), path);
    const target = realPathOf(path);
    const draft = await retryAccess(() => startDraft(target));
    return new NewExport(draft.file, target, draft.path);
  }

  append(text: string): void {
    try {
      if (text !== '') fs.writeFileSync(this.file.fd, Buffer.from(text));
    } catch (error) {
      throw fileError('write', this.target, error);
    }
  }

  /** Gives whether it has become an ordinary file. With `isLast`, a draft that cannot take its place is kept beside it. */
  async publish({ isLast }: { isLast: boolean }): Promise<boolean> {
    const { file, draft, target } = this;
    if (draft === undefined) return false;
    try {
      fs.fsyncSync(file.fd);
      await publishDraft(draft, target);
      return true;
    } catch (cause) {
      throw isLast ? await keepDraftAside(draft, target, cause) : fileError('write', target, cause);
    }
  }

  close(): void {
    this.file.close().catch(() => {});
    try {
      if (this.draft !== undefined) fs.rmSync(this.draft, { force: true });
    } catch {
      // The next export there sweeps it.
    }
  }
}
