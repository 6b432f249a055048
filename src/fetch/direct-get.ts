// A GET straight to a server, on a connection that this thread keeps alive. Nearly every tile comes this way:
// Node's own client makes streams and listeners for each request, which cost more than all else that a tile needs.
import { connect, isIP, type Socket, type TcpNetConnectOpts } from "node:net";
import { bareHost, sharedLookup } from "./addresses.js";
import { AnswerReader, type Answer } from "./answer-reader.js";
import { portOf } from "./matchers.js";
import { closedEarly, notAccepted, silentFor, stoppedWithJob } from "./no-answer.js";

export interface DirectGet {
  readonly url: URL;
  /** Each ends in CRLF. */
  readonly headerLines: string;
  readonly connectSeconds: number;
  readonly silenceSeconds: number;
  readonly signal: AbortSignal;
  readonly checkSize: (byteCount: number, status: number) => void;
}

/** Less than the 5 s after which many servers close one. */
const IDLE_MS = 4000;
/** Shared, since each read is used up before the next. */
const received = Buffer.allocUnsafeSlow(2 ** 18);
const idleByOrigin = new Map<string, Connection[]>();
const busyByJob = new WeakMap<AbortSignal, Set<Connection>>();
let connectSecurely: typeof import("node:tls").connect | undefined;

export async function directGet(get: DirectGet): Promise<Answer> {
  if (get.url.protocol === "https:") connectSecurely ??= (await import("node:tls")).connect;
  if (get.signal.aborted) throw stoppedWithJob();
  return (idleByOrigin.get(get.url.origin)?.pop() ?? new Connection(get)).ask(get);
}

function busyConnectionsOf(signal: AbortSignal): Set<Connection> {
  const known = busyByJob.get(signal);
  if (known) return known;
  const busy = new Set<Connection>();
  signal.addEventListener("abort", () => busy.forEach((connection) => connection.close(stoppedWithJob())));
  busyByJob.set(signal, busy);
  return busy;
}

interface Waiting {
  readonly reader: AnswerReader;
  readonly busy: Set<Connection>;
  readonly silenceSeconds: number;
  readonly resolve: (answer: Answer) => void;
  readonly reject: (reason: unknown) => void;
}

class Connection {
  readonly #origin: string;
  readonly #socket: Socket;
  readonly #ticker: NodeJS.Timeout;
  #waiting: Waiting | undefined;
  #lastActiveMs = performance.now();
  #isTickLate = false;

  constructor({ url, connectSeconds, silenceSeconds }: DirectGet) {
    const host = bareHost(url.hostname);
    const options: TcpNetConnectOpts = {
      host,
      port: portOf(url)!,
      lookup: sharedLookup,
      onread: { buffer: received, callback: (byteCount) => this.#read(byteCount) },
    };
    this.#origin = url.origin;
    this.#socket =
      url.protocol === "https:"
        ? connectSecurely!({ ...options, servername: isIP(host) ? undefined : host })
        : connect(options);
    this.#socket.setNoDelay();
    this.#socket.on("error", (error) => this.close(error));
    this.#socket.on("end", () => this.#finish(this.#waiting?.reader.end()));
    this.#socket.on("close", () => this.#finish(undefined));
    // One timer for the connection's life is cheaper than two for each request.
    this.#ticker = setInterval(() => this.#tick(connectSeconds), Math.min(silenceSeconds * 100, 500)).unref();
  }

  ask({ url, headerLines, silenceSeconds, signal, checkSize }: DirectGet): Promise<Answer> {
    return new Promise((resolve, reject) => {
      const busy = busyConnectionsOf(signal).add(this);
      this.#waiting = { reader: new AnswerReader(checkSize), busy, silenceSeconds, resolve, reject };
      this.#lastActiveMs = performance.now();
      const head = `GET ${url.pathname}${url.search} HTTP/1.1\r\nHost: ${url.host}\r\nConnection: keep-alive\r\n`;
      this.#socket.ref().write(`${head}${headerLines}\r\n`, "latin1");
    });
  }

  close(reason: unknown): void {
    this.#release()?.reject(reason);
    clearInterval(this.#ticker);
    this.#socket.destroy();
    const others = idleByOrigin.get(this.#origin)?.filter((connection) => connection !== this) ?? [];
    if (others.length > 0) idleByOrigin.set(this.#origin, others);
    else idleByOrigin.delete(this.#origin);
  }

  #release(): Waiting | undefined {
    const waiting = this.#waiting;
    waiting?.busy.delete(this);
    this.#waiting = undefined;
    return waiting;
  }

  #finish(answer: Answer | undefined): void {
    if (answer) this.#release()!.resolve(answer);
    this.close(this.#waiting && closedEarly());
  }

  #read(byteCount: number): boolean {
    this.#lastActiveMs = performance.now();
    try {
      const answer = this.#waiting?.reader.push(received.subarray(0, byteCount));
      if (answer && this.#waiting!.reader.isReusable) {
        this.#release()!.resolve(answer);
        this.#socket.unref();
        if (!idleByOrigin.get(this.#origin)?.push(this)) idleByOrigin.set(this.#origin, [this]);
      } else if (answer || !this.#waiting) this.#finish(answer);
    } catch (thrown) {
      this.close(thrown);
    }
    return true;
  }

  #tick(connectSeconds: number): void {
    const { connecting } = this.#socket;
    const seconds = connecting ? connectSeconds : (this.#waiting?.silenceSeconds ?? IDLE_MS / 1000);
    const isLate = performance.now() - this.#lastActiveMs > 1000 * seconds;
    // The second time, since it may be this thread that was busy, with the answer waiting to be read.
    if (isLate && this.#isTickLate) this.close(connecting ? notAccepted() : silentFor(seconds));
    this.#isTickLate = isLate;
  }
}
