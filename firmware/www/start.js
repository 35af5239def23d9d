// One at a time, for the reason given at `load` in core.js.
for (const name of ["texts", "dashboard-texts", "core", "app"]) await import(`./${name}.js`);
