import { spawn } from 'node:child_process';

interface Surroundings {
  platform: string;
  env: Record<string, string | undefined>;
  /** Whether a person, and not a program, reads the output. */
  isTerminal: boolean;
}

/** The command that opens an address on this desktop. None for a script, a remote login or a machine with no screen. */
export function browserCommand({ platform, env, isTerminal }: Surroundings): string[] | undefined {
  if (!isTerminal || env.CI || env.SSH_CONNECTION) return undefined;
  if (platform === 'darwin') return ['open'];
  if (platform === 'win32') return ['rundll32', 'url.dll,FileProtocolHandler'];
  return env.DISPLAY || env.WAYLAND_DISPLAY ? ['xdg-open'] : undefined;
}

/** The address is printed anyway, so a failure goes untold. */
export function openBrowser(url: string): void {
  const { platform, env, stdout } = process;
  const [program, ...words] = browserCommand({ platform, env, isTerminal: stdout.isTTY }) ?? [];
  if (program === undefined) return;
  // Detached, or Ctrl-C would end a browser that this has started.
  spawn(program, [...words, url], { stdio: 'ignore', detached: true })
    .on('error', () => {})
    .unref();
}
