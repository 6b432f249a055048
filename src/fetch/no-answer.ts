// Why a server gave no usable answer, in words for the person who can fix it.
import { messageOf } from "../print-error.js";

const CHECK_THE_SERVER =
  "Check the address, and that the server is up and can be reached from the print server";

/** The message is the end of a sentence that begins with the URL. Trying again would not help. */
export class NoAnswer extends Error {
  constructor(
    message: string,
    readonly fix = CHECK_THE_SERVER,
  ) {
    super(message);
  }
}

/** The kind that takes long to find out. */
export class Silence extends NoAnswer {}
/** The kind that may pass. */
export class Interruption extends NoAnswer {}

export const notAccepted = (): NoAnswer => new Silence("did not accept a connection in time");
export const silentFor = (seconds: number): NoAnswer => new Silence(`was silent for ${seconds} s`);
export const stoppedWithJob = (): NoAnswer => new NoAnswer("was still answering when the job stopped");
export const closedEarly = (): NoAnswer =>
  new Interruption("closed the connection before its answer was whole");
export const notHttp = (): NoAnswer =>
  new NoAnswer("does not answer in HTTP", "Check the port, and whether it needs https://");

const CAUSE_BY_CODE: Readonly<Partial<Record<string, string>>> = {
  ECONNREFUSED: "refused the connection",
  ENOTFOUND: "has a host name that does not resolve",
  EAI_AGAIN: "has a host name that does not resolve",
};

export function explained(thrown: unknown, proxy?: URL): NoAnswer {
  const failure = thrown instanceof NoAnswer ? thrown : fromSystemError(thrown, proxy);
  if (proxy) failure.message += ` (through the proxy ${proxy.origin})`;
  return failure;
}

function fromSystemError(thrown: unknown, proxy: URL | undefined): NoAnswer {
  const { code = "" } = thrown as NodeJS.ErrnoException;
  const detail = messageOf(thrown);
  if (/wrong version number|packet length too long|record layer failure/.test(detail)) {
    const fix =
      proxy?.protocol === "https:"
        ? "Give the proxy scheme: http if it is a plain one, or else write"
        : "Write";
    return new NoAnswer("does not speak https on that port", `${fix} http://, or give the port of its https`);
  }
  if (/certificate required|alert (bad certificate|unknown ca)/.test(detail))
    return new NoAnswer("wants a client certificate that it knows", "Put one in the app's certificateStore");
  if (code === "ERR_TLS_CERT_ALTNAME_INVALID")
    return new NoAnswer("has a certificate for another host name", "Use the name that is on the certificate");
  if (code === "CERT_HAS_EXPIRED" || code === "CERT_NOT_YET_VALID")
    return new NoAnswer(
      `has a certificate that is out of date (${detail})`,
      "Renew it, or check this machine's clock",
    );
  if (/CERT|UNABLE_TO_VERIFY/.test(code)) {
    const fix = "If it is yours, put it or its issuer in the app's certificateStore";
    return new NoAnswer(`has a certificate that is not trusted (${detail.replace(/;.*/, "")})`, fix);
  }
  if (code.startsWith("HPE_")) return notHttp();
  if (code === "ECONNRESET") return closedEarly();
  return new Interruption(CAUSE_BY_CODE[code] ?? `could not be fetched (${detail || code})`);
}
