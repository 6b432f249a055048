// Delivers a job's document, or its failure, by mail.
import { createReadStream } from "node:fs";
import { truncate } from "node:fs/promises";
import type { SendMailOptions } from "nodemailer";
import addressparser from "nodemailer/lib/addressparser";
import { z } from "zod";
import { currentApp } from "../app/config/app-cache.js";
import type { Smtp } from "../app/config/service-keys.js";
import { downloadName } from "../app/file-name.js";
import type { PrintResult } from "../app/job-thread.js";
import { requestReading } from "../app/request.js";
import { appError, messageOf, PrintError, sourceError, toFailure, type Failure } from "../print-error.js";
import { quoteAll } from "../quoting.js";
import { below, read } from "../schema-reading.js";
import { httpTimeoutSeconds } from "../settings.js";
import type { EndedRun } from "./after-end.js";
import type { JobEnd } from "./job.js";

const MOST_RECIPIENTS = 100;
const subject = z.string().max(1000).optional();
const html = z.string().max(1_000_000).optional();

export const mailOrderSchema = z.object({
  to: z
    .string()
    .max(10_000, { abort: true })
    .refine(
      isAddressList,
      `Give 1 to ${MOST_RECIPIENTS} addresses like a@example.org, with commas between them`,
    ),
  subject,
  body: html.describe("HTML. With storage, {url} becomes the link"),
  errorSubject: subject,
  errorBody: html.describe("HTML. {message} becomes the error"),
});

type MailOrder = z.output<typeof mailOrderSchema>;

function isAddressList(text: string): boolean {
  const recipients = /\p{Cc}/u.test(text) ? [] : addressparser(text, { flatten: true });
  const areAddresses = recipients.every(({ address }) => /^[^@\s]+@[^@\s]+$/.test(address));
  return areAddresses && recipients.length > 0 && recipients.length <= MOST_RECIPIENTS;
}

/** A request's `smtp`. The server's own settings are not part of it, and so never reach the store. */
export function readMailOrder(value: unknown): MailOrder {
  return read(mailOrderSchema, value, below(requestReading(true), "smtp"));
}

/** A document that cannot be delivered makes the job fail, so that its status does not claim that it was. */
export async function deliver(run: EndedRun): Promise<JobEnd> {
  const { end, resultPath } = run;
  const mail = readMailOrder(run.order.mail);
  try {
    const { smtp } = await currentApp(run.configPath);
    if (!smtp) throw appError("smtp", "the app no longer has this section", "Put it back, and print again");
    if (end.status === "canceled") return end;
    if (end.status === "error") return await tellOfFailure(end.failure, mail, smtp);
    return await sendDocument(run, end.result, mail, smtp).then(
      (refused) => (refused.length > 0 ? refusalOf(refused) : { ...end, isMailed: true }),
      (thrown: unknown) => tellOfFailure(toFailure(thrown), mail, smtp),
    );
  } finally {
    // Emptied and not removed, since the file is the store's to move and to clear away.
    await truncate(resultPath).catch(() => undefined);
  }
}

async function sendDocument(
  run: EndedRun,
  result: PrintResult,
  mail: MailOrder,
  smtp: Smtp,
): Promise<string[]> {
  const { ref, resultPath: path } = run;
  const filename = downloadName(run.order.outputFilename, result.format, new Date());
  const { to, subject = smtp.subject, body = smtp.body } = mail;
  // The job's status is gone once the mail is out, so this is the only place left for them.
  const warnings = result.warnings.map((warning) => `<p>Warning: ${asHtml(warning)}</p>`).join("");
  if (smtp.storage) {
    const { upload } = await import("./s3-storage.js");
    const document = { path, name: `${ref}/${filename}`, mediaType: result.mediaType };
    const url = await upload(document, smtp.storage, smtp.place);
    const text = filledIn(body ?? 'Your print is at <a href="{url}">{url}</a>.', "{url}", url);
    return send({ to, subject, html: text + warnings }, smtp);
  }
  const content = createReadStream(path);
  const attachments = [{ filename, content, contentType: result.mediaType }];
  const html = (body ?? "Your print is attached.") + warnings;
  return send({ to, subject, html, attachments }, smtp).finally(() => content.destroy());
}

function refusalOf(recipients: string[]): JobEnd {
  const problem = `the mail server refused ${quoteAll(recipients)}, and took the mail for the others`;
  return { status: "error", failure: toFailure(sourceError("smtp.to", problem, "Check those addresses")) };
}

async function tellOfFailure(failure: Failure, mail: MailOrder, smtp: Smtp): Promise<JobEnd> {
  const { to, errorSubject = smtp.errorSubject, errorBody = smtp.errorBody } = mail;
  const html = filledIn(errorBody, "{message}", new PrintError(failure).message);
  const fix = await send({ to, subject: errorSubject, html }, smtp).then(
    () => failure.fix,
    (thrown: unknown) => `${failure.fix}. Mailing this error failed too: ${toFailure(thrown).problem}`,
  );
  return { status: "error", failure: { ...failure, fix } };
}

const asHtml = (text: string): string => text.replace(/[<>&"']/g, (sign) => `&#${sign.charCodeAt(0)};`);

const filledIn = (html: string, placeholder: string, text: string): string =>
  html.replaceAll(placeholder, () => asHtml(text));

/** Resolves to the recipients that the server refused, as long as it took some. */
async function send(message: SendMailOptions, smtp: Smtp): Promise<string[]> {
  const { createTransport } = await import("nodemailer");
  const timeoutMs = httpTimeoutSeconds() * 1000;
  const transport = createTransport({
    host: smtp.host,
    port: smtp.port,
    secure: smtp.ssl,
    requireTLS: smtp.starttls,
    ignoreTLS: !smtp.starttls,
    auth: smtp.username === undefined ? undefined : { user: smtp.username, pass: smtp.password },
    connectionTimeout: timeoutMs,
    socketTimeout: timeoutMs,
    disableFileAccess: true,
    disableUrlAccess: true,
  });
  const { rejected } = await transport
    .sendMail({ ...message, from: smtp.fromAddress })
    .catch((thrown: unknown) => {
      const fix = "Check the recipients, and the app's smtp section";
      throw sourceError(smtp.place, `the mail server did not take the mail (${messageOf(thrown)})`, fix);
    })
    .finally(() => transport.close());
  return rejected?.map(String) ?? [];
}
