/** In single quotes, a POSIX shell takes every character as it is, but for the quote itself. */
function shellWord(text: string): string {
  return `'${text.replaceAll("'", "'\\''")}'`;
}

/** The body goes by a here-document, since the system limits an argument to 128 KiB. */
export function curlCommand(url: string, request: unknown, fileName: string): string {
  const options = `--fail-with-body --globoff --header 'Content-Type: application/json' --data-binary @-`;
  // No line of JSON can be the bare word that ends it, and the quotes around that word turn expansion off.
  return [
    `curl ${options} \\`,
    `  --output ${shellWord(fileName)} ${shellWord(url)} <<'REQUEST'`,
    JSON.stringify(request, null, 2),
    "REQUEST\n",
  ].join("\n");
}
