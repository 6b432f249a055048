import { once } from "node:events";
import { get } from "node:http";
import { createServer, type AddressInfo } from "node:net";
import { buffer } from "node:stream/consumers";
import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { AnswerReader } from "../../src/fetch/answer-reader.js";
import { NoAnswer } from "../../src/fetch/no-answer.js";
import { Pace } from "../../src/fetch/pace.js";
import { fetcherWith } from "../support/fetching.js";

const ANSWERS = [
  "HTTP/1.1 200 OK\r\nContent-Length: 5\r\nLocation: /a\r\nlocation: /b\r\nX-A: 1\r\nX-A: 2\r\n\r\nhello",
  "HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n2;x=y\r\n\r\n\r\nA\r\n0123456789\r\n0\r\nX-Late: 1\r\n\r\n",
  "HTTP/1.1 103 Early Hints\r\nLink: </a>\r\n\r\nHTTP/1.1 404 Not Found\r\nContent-Length: 0\r\n\r\n",
  "HTTP/1.1 204 No Content\r\n\r\n",
  "HTTP/1.0 200\r\nContent-Type: text/plain; a=\xe9\r\n\r\nup to the end\r\n\r\n",
];

/** Answers every request with these bytes. */
async function rawServer(answer: string, closes = true) {
  const server = createServer((socket) =>
    socket.on("error", () => undefined).on("data", () => socket[closes ? "end" : "write"](answer, "latin1")),
  );
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

function readInPieces(text: string, cuts: number[]) {
  const reader = new AnswerReader(() => undefined);
  const ends = [...cuts.map((cut) => cut % text.length).sort((a, b) => a - b), text.length];
  const pieces = ends.map((end, index) => Buffer.from(text.slice(ends[index - 1] ?? 0, end), "latin1"));
  return pieces.map((piece) => reader.push(piece)).find(Boolean) ?? reader.end();
}

test.each(ANSWERS)("%j reads as it does in Node's client, wherever it is cut", async (text) => {
  const [response] = await once(get(await rawServer(text)), "response");
  const expected = {
    status: response.statusCode,
    headers: { ...response.headers },
    bytes: await buffer(response),
  };
  fc.assert(
    fc.property(fc.array(fc.nat()), (cuts) => void expect(readInPieces(text, cuts)).toEqual(expected)),
  );
});

test("a damaged answer is read, unfinished or refused, and nothing else", () => {
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(3), fc.constantFrom(..."0fF-:; \r\n\0", "")), {
    maxLength: 4,
  });
  fc.assert(
    fc.property(fc.constantFrom(...ANSWERS), edits, fc.array(fc.nat()), (text, changes, cuts) => {
      for (const [at, count, added] of changes)
        text = text.slice(0, at % text.length) + added + text.slice((at % text.length) + count);
      try {
        expect(readInPieces(text, cuts)?.bytes.length ?? 0).toBeLessThan(text.length);
      } catch (thrown) {
        if (!(thrown instanceof NoAnswer)) throw thrown;
      }
    }),
    { numRuns: 2000 },
  );
});

test.each([
  ["HTTP/1.1 200 OK\r\nContent-Length: 9\r\n\r\nshort", /closed the connection before/],
  ["HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n2\r\nab\r\n", /closed the connection before/],
  ["HTTP/1.1 200 OK\r\nContent-Length: 2\r\nContent-Length: 3\r\n\r\nabc", /does not answer in HTTP/],
  [
    "HTTP/1.1 200 OK\r\nContent-Length: 5\r\nTransfer-Encoding: chunked\r\n\r\n0\r\n\r\n",
    /does not answer in HTTP/,
  ],
  ["SSH-2.0", /does not answer in HTTP/],
])("%j is no answer", async (text, message) => {
  await expect((await fetcherWith()).text(await rawServer(text))).rejects.toThrow(message);
});

test("an answer that nobody asked for is not given to the next request", async () => {
  const answer = (body: string) => `HTTP/1.1 200 OK\r\nContent-Length: 1\r\n\r\n${body}`;
  const [url, fetcher] = [await rawServer(answer("a") + answer("b"), false), await fetcherWith()];
  expect([await fetcher.text(`${url}/1`), await fetcher.text(`${url}/2`)]).toEqual(["a", "a"]);
});

function connectionsAfter(
  requestCount: number,
  answerMs: (connections: number) => number,
  pace = new Pace(64),
) {
  for (let index = 0; index < requestCount; index++) pace.countRequest();
  for (let index = 0; index < requestCount; index++) pace.countAnswer(answerMs(pace.connections));
  return pace.connections;
}

test("only a large job opens more connections, and only to a server that keeps pace", () => {
  expect(connectionsAfter(200, () => 50)).toBe(10);
  expect(connectionsAfter(2000, () => 50)).toBe(64);
  // One that works on eight at a time takes over 1.6 times as long from 17 on.
  expect(connectionsAfter(2000, (open) => (50 * open) / 8)).toBeLessThanOrEqual(16 * 1.5);
  const throttled = new Pace(64);
  throttled.halve();
  expect(connectionsAfter(2000, () => 50, throttled)).toBe(5);
});
