// MapFish Print's command line, which has single dashes and no command.
const OWN_FLAGS = new Map([
  ...["config", "spec", "output", "verbose", "help"].map((name) => [`-${name}`, `--${name}`] as const),
  ["-?", "--help"],
  ["-clientConfig", "--client-config"],
  ["-springConfig", "--spring-config"],
]);

export function withOwnSpelling(args: string[]): string[] {
  const respelled = args.map((argument) => OWN_FLAGS.get(argument) ?? argument);
  const hasNoCommand = args[0]?.startsWith("-") && respelled.includes("--config");
  const [command = "", ...flags] = hasNoCommand ? ["print", ...respelled] : respelled;
  if (command !== "print") return respelled;
  // There, the request and the document go through the standard streams unless files are named. The last flag wins.
  const usesStreams = hasNoCommand || args.includes("-config") || flags.includes("--client-config");
  return [command, ...(usesStreams ? ["--spec", "-", "--output", "-"] : []), ...flags];
}
