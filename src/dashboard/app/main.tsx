import { render } from 'preact';
import { messageOf } from '../../core/errors.js';
import { Workspace } from './dock/workspace.js';
import { Glance, Warnings } from './glance.js';
import { command, hello } from './state/connection.js';
import { isConnected, startFeed, status } from './state/feed.js';
import { layout } from './state/layout-state.js';
import { useStore } from './state/store.js';
import { followTheme } from './state/theme.js';
import { Toolbar } from './toolbar.js';
import { DialogHost } from './ui/dialog.js';
import { Toast } from './ui/toast.js';

function Trouble() {
  const failure = useStore(status, ({ failure }) => failure);
  const text = useStore(isConnected)
    ? failure && `The run stopped: ${failure}`
    : 'No answer from the model. Still trying; if its process has ended, start it again and open the new address.';
  return text ? (
    <p class="trouble" role="alert">
      {text}
    </p>
  ) : null;
}

function App() {
  return (
    <>
      <Toolbar />
      <Trouble />
      <Warnings />
      <Glance hasCards={useStore(layout, ({ glance }) => glance)} />
      <Workspace />
      <DialogHost />
      <Toast />
    </>
  );
}

async function start(root: HTMLElement): Promise<void> {
  followTheme();
  try {
    hello.set(await command({ type: 'hello' }));
    layout.set(hello.value.layout);
    document.title = hello.value.title;
    await startFeed();
    render(<App />, root);
  } catch (error) {
    render(<p class="trouble">The dashboard could not start: {messageOf(error)}</p>, root);
  }
}

start(document.getElementById('app') as HTMLElement);
