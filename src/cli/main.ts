#!/usr/bin/env node
import { Command, CommanderError, Option } from "commander";
import { PrintError, toFailure } from "../print-error.js";
import { printable } from "../quoting.js";
import { VERSION } from "../version.js";
import type { CheckArguments } from "./check-command.js";
import type { FillArguments } from "./fill-command.js";
import { addHeader, addParameter, numbers, parseDpi, parsePort, parseSwitch } from "./flag-values.js";
import { withOwnSpelling } from "./mapfish-spelling.js";
import type { PrintArguments } from "./print-command.js";
import type { ScaleArguments } from "./scale-command.js";
import type { SchemaArguments } from "./schema-command.js";
import type { ServeArguments } from "./serve-command.js";
import type { UserArguments } from "./user-command.js";
import type { WorkerArguments } from "./worker-command.js";

const EXIT_FAILED = 1;
const EXIT_WRONG_USAGE = 2;

const program = new Command("truescale")
  .description("Prints MapFish Print apps, with a scale that is true on the ground.")
  .version(VERSION)
  .showHelpAfterError("Add --help to see the usage.")
  .exitOverride();

// Each command loads its code only when it runs, so that a print never waits for Express.
program
  .command("print")
  .description("print one request")
  .requiredOption("--config <file>", "the app's config.yaml, or its folder")
  .requiredOption("--spec <file>", "the request, as JSON; - for standard input")
  .requiredOption("--output <file>", "the file to write; - for standard output")
  .option("--header <header>", '"Name: value", for the app\'s !forwardHeaders; may be repeated', addHeader)
  .option("--client-config", "write the app's layouts and attributes as JSON, and print nothing")
  .addOption(new Option("--spring-config <file>", "accepted with a warning").hideHelp())
  .option("--world-file", "for PNG or JPEG: also write a world file and an .aux.xml beside the output")
  .addOption(new Option("--verbose <level>", "accepted for MapFish Print's scripts").hideHelp())
  .addHelpText("after", "\nThe format is the request's outputFormat, else the output's extension.")
  .addHelpText(
    "after",
    "\nExample:\n  truescale print --config app/config.yaml --spec request.json --output map.pdf",
  )
  .action(async (options: PrintArguments, command: Command) => {
    if (options.worldFile && options.output === "-")
      command.error("error: --world-file writes beside the output, so give --output a file");
    await (await import("./print-command.js")).runPrint(options);
  });

program
  .command("fill")
  .description("fill a JasperReports template, without a print app")
  .argument("<template>", "the .jrxml file")
  .requiredOption("--output <file>", "the file to write; - for standard output")
  .option("--db <file or URL>", "for SQL queries: a SQLite file, or postgresql://user@host:5432/name")
  .option("--json <file>", "for JSON queries, or as the records themselves; - for standard input")
  .option("--param <name=value>", "a parameter, read as its declared class; may be repeated", addParameter)
  .option("--format <name>", "such as pdf, png or xlsx (default: the output's extension)")
  .option("--dpi <number>", "of formats made of pixels", parseDpi, 72)
  .addHelpText(
    "after",
    "\nA parameter of the class JasperReport takes the path of a .jrxml file. Every template also takes" +
      "\nREPORT_LOCALE, REPORT_TIME_ZONE, REPORT_MAX_COUNT and IS_IGNORE_PAGINATION." +
      "\n\nExample:\n  truescale fill orders.jrxml --db shop.db --param Since=2024-01-01 --output orders.pdf",
  )
  .action(async (template: string, options: FillArguments) =>
    (await import("./fill-command.js")).runFill(template, options),
  );

program
  .command("serve")
  .description("serve the MapFish Print protocol under /print, and a page at /")
  .addOption(
    new Option("--apps <folder>", "the folder of print apps; by default, the built-in ones").env(
      "TRUESCALE_APPS",
    ),
  )
  .addOption(
    new Option("--port <number>", "the port; 0 takes a free one")
      .env("TRUESCALE_PORT")
      .default(8080)
      .argParser(parsePort),
  )
  .addOption(
    new Option("--host <address>", "the address to listen on").env("TRUESCALE_HOST").default("127.0.0.1"),
  )
  .addOption(
    new Option("--data <folder>", "where jobs and results outlast a restart; by default, they do not").env(
      "TRUESCALE_DATA",
    ),
  )
  .addOption(
    new Option("--watch [true|false]", "redraw the page's preview when a file of an app is saved")
      .env("TRUESCALE_WATCH")
      .argParser(parseSwitch),
  )
  .addOption(new Option("--redis <url>", "leave the printing to a cluster's workers").env("TRUESCALE_REDIS"))
  .addOption(new Option("--prefix <path>", "a path to serve below, such as /maps").env("TRUESCALE_PREFIX"))
  .addOption(new Option("--users <file>", "who may log in; see `truescale user`").env("TRUESCALE_USERS"))
  .addOption(
    new Option("--roles-header <name>", "a header in which your proxy lists a caller's roles").env(
      "TRUESCALE_ROLES_HEADER",
    ),
  )
  .addHelpText("after", "\nExample:\n  truescale serve --apps print-apps --port 8080")
  .action(async (options: ServeArguments) => (await import("./serve-command.js")).runServe(options));

program
  .command("user")
  .description("add a user to the service's file of users, or replace one")
  .argument("<name>", "the name to log in with")
  .addOption(new Option("--users <file>", "the file").env("TRUESCALE_USERS").makeOptionMandatory())
  .requiredOption("--roles <list>", "such as ROLE_USER,ROLE_ADMIN")
  .addHelpText(
    "after",
    "\nThe password is what is piped in. Otherwise one is made up and shown.\n\nExample:\n  truescale user anna --users users.txt --roles ROLE_USER",
  )
  .action(async (name: string, options: UserArguments) =>
    (await import("./user-command.js")).runUser(name, options),
  );

program
  .command("worker")
  .description("print the jobs of a cluster, which `serve --redis` takes in")
  .addOption(new Option("--redis <url>", "the cluster's Redis").env("TRUESCALE_REDIS").makeOptionMandatory())
  .addOption(
    new Option("--apps <folder>", "the same apps as the service has; by default, the built-in ones").env(
      "TRUESCALE_APPS",
    ),
  )
  .addOption(
    new Option("--data <folder>", "the folder that all nodes share")
      .env("TRUESCALE_DATA")
      .makeOptionMandatory(),
  )
  .addOption(
    new Option("--monitor-port <number>", "serve health and metrics on this port; 0 takes a free one")
      .env("TRUESCALE_MONITOR_PORT")
      .argParser(parsePort),
  )
  .addOption(
    new Option("--host <address>", "the address to serve them on").env("TRUESCALE_HOST").default("127.0.0.1"),
  )
  .addHelpText(
    "after",
    "\nExample:\n  truescale worker --redis redis://127.0.0.1:6379 --apps print-apps --data /mnt/prints",
  )
  .action(async (options: WorkerArguments) => (await import("./worker-command.js")).runWorker(options));

program
  .command("scale")
  .description("show the nominal and the true scale of a view, or of each row of a CSV file")
  .addOption(new Option("--center <x,y>", "the centre, in the projection").argParser(numbers(2)))
  .addOption(
    new Option("--lonlat <lon,lat>", "the centre, in degrees").argParser(numbers(2)).conflicts("center"),
  )
  .addOption(
    new Option("--bbox <minX,minY,maxX,maxY>", "what the frame must hold")
      .argParser(numbers(4))
      .conflicts(["center", "lonlat", "scale"]),
  )
  .option("--scale <denominator>", "such as 25000")
  .option("--width <length>", "of the map, in mm, or like 20cm, 8in, 555pt (default: 297)")
  .option("--height <length>", "likewise (default: 210)")
  .option("--rotation <degrees>", "clockwise")
  .option("--projection <crs>", "the system of the coordinates (default: EPSG:3857)")
  .option("--longitude-first", "coordinates are east first in any system")
  .option("--geodetic", "the scale is meant on the ground, as with useGeodeticCalculations")
  .option("--sheet-projection <crs>", 'the system to draw in, or "auto"')
  .option("--config <file>", "an app's config.yaml, for its own projections")
  .option("--csv <file>", "many views; its columns win over the flags; - for standard input")
  .option("--json", "write JSON instead of a table")
  .addHelpText(
    "after",
    "\nA CSV has the columns x and y, or lon and lat, or minX, minY, maxX and maxY, and any named like a flag." +
      "\n\nExample:\n  truescale scale --lonlat 10.75,60 --scale 2000000 --width 20cm --height 20cm --geodetic",
  )
  .action(async (options: ScaleArguments, command: Command) => {
    if (!(options.center ?? options.lonlat ?? options.bbox ?? options.csv))
      command.error("error: give --center or --lonlat with --scale, or --bbox, or --csv");
    await (await import("./scale-command.js")).runScale(options);
  });

program
  .command("init")
  .description("write a small working app")
  .argument("<folder>", "where to write it; no file there is overwritten")
  .addHelpText("after", "\nExample:\n  truescale init my-app")
  .action(async (folder: string) => (await import("./init-command.js")).runInit(folder));

program
  .command("check")
  .description("list the problems of every app in a folder, without printing or using the network")
  .argument("[folder]", "an app's folder or config.yaml, or a folder of apps", ".")
  .option("--json", "write JSON instead of text")
  .addHelpText(
    "after",
    "\nThe status is 0 with no errors, 1 with errors, and 2 if there is no app to check.\n\nExample:\n  truescale check print-apps",
  )
  .action(async (folder: string, options: CheckArguments, command: Command) => {
    const { findConfigs, runCheck } = await import("./check-command.js");
    const configs = await findConfigs(folder);
    if (configs.length === 0)
      command.error(
        `error: ${printable(folder)}: there is no config.yaml there. Give the folder of an app, or one above it.`,
      );
    if (!(await runCheck(configs, options))) process.exitCode = EXIT_FAILED;
  });

program
  .command("schema")
  .description("write JSON Schemas of config.yaml and of requests, for editors and validators")
  .argument("[app]", "an app's folder or config.yaml; without it, the request's schema fits any app")
  .option("--layout <name>", "only this layout of the app")
  .option("--output <folder>", "where to write them (default: schemas, in the app's folder)")
  .addHelpText(
    "after",
    "\nRun it again when the app's attributes change.\n\nExample:\n  truescale schema my-app",
  )
  .action(async (app: string | undefined, options: SchemaArguments, command: Command) => {
    if (app === undefined && options.layout !== undefined) command.error("error: --layout needs an app");
    await (await import("./schema-command.js")).runSchema(app, options);
  });

try {
  await program.parseAsync(withOwnSpelling(process.argv.slice(2)), { from: "user" });
} catch (thrown) {
  if (thrown instanceof CommanderError) {
    process.exitCode = thrown.exitCode === 0 ? 0 : EXIT_WRONG_USAGE;
  } else {
    console.error(`error: ${printable(new PrintError(toFailure(thrown)).message)}`);
    process.exitCode = EXIT_FAILED;
  }
}
