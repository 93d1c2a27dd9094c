// npm runs this for `npm pack` and in its clone of a git URL, and both need a build.
import { installDependenciesIfNeeded, run } from './shell.mjs';

// `npm ci` in a checkout runs it too, where nothing is being packed.
if (process.env.npm_command !== 'ci') {
  installDependenciesIfNeeded();
  run('npm', ['run', 'build']);
}
