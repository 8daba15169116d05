/** Does nothing for a script or a remote login. The address is printed anyway, so a failure goes untold. */
export function openBrowser(url: string): void {
  const { env, stdout } = process;
  if (stdout.isTTY && !env.CI && !env.SSH_CONNECTION)
    import('open').then(({ default: open }) => open(url)).catch(() => {});
}
