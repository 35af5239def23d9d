// Fetch the scripts one at a time, each after those it needs. Left to itself, a browser asks for
// several at once, and every waiting connection takes memory that the stick needs for its radio.
for (const name of ["texts", "core", "dashboard", "diagnosis", "settings", "app"]) {
  await import(`./${name}.js`);
}
