import { installDependenciesIfNeeded, run } from './shell.mjs';

installDependenciesIfNeeded();
run('npm', ['run', 'build']);
run('node', ['dist-cli/tripbook.js', 'serve', ...process.argv.slice(2)]);
