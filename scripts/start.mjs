import { installDependenciesIfNeeded, run, runTool } from './shell.mjs';

installDependenciesIfNeeded();
run('npm', ['run', 'build']);
runTool('vite', 'preview', '--open', ...process.argv.slice(2));
