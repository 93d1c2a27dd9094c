import { installDependenciesIfNeeded, run, runTool } from './shell.mjs';

installDependenciesIfNeeded();
runTool('tsx', 'scripts/chromium.mjs');
run('npm', ['run', 'build']);
run('npm', ['run', 'test:unit']);
run('npm', ['run', 'test:e2e'], { TRIPBOOK_DIST: 'dist' });
