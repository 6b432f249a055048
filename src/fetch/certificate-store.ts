// Reads trusted certificates and a client's key from PEM or PKCS#12.
import { createSecureContext } from "node:tls";
import { createPrivateKey, X509Certificate } from "node:crypto";
import { appError, messageOf } from "../print-error.js";
import { quote } from "../quoting.js";
import type { Certificates } from "./network.js";

/** JKS, and its sibling JCEKS. */
const JAVA_SIGNATURES = new Set(["feedfeed", "cececece"]);
const PEM_BLOCK = /-----BEGIN ([A-Z ]+)-----.*?-----END \1-----/gs;

export async function readCertificateStore(
  bytes: Buffer,
  { uri, password }: { readonly uri: string; readonly password?: string },
  place: string,
): Promise<Certificates> {
  if (JAVA_SIGNATURES.has(bytes.toString("hex", 0, 4))) {
    const file = quote(uri.replace(/^file:(\/\/)?/i, ""), 300);
    throw appError(
      place,
      `${quote(uri)} is a Java key store, which cannot be read`,
      `Convert it with: keytool -importkeystore -srckeystore ${file} -destkeystore store.p12 -deststoretype PKCS12, and name store.p12 here`,
    );
  }
  try {
    const text = bytes.toString("latin1");
    return certificatesIn(text.includes("-----BEGIN ") ? text : await pkcs12AsPem(text, password), password);
  } catch (thrown) {
    const problem = `${quote(uri)} cannot be read as PEM or PKCS#12 (${messageOf(thrown)})`;
    throw appError(place, problem, "Check the file and its password");
  }
}

function certificatesIn(pem: string, passphrase: string | undefined): Certificates {
  const blocks = pem.match(PEM_BLOCK) ?? [];
  const all = blocks
    .filter((block) => block.includes("CERTIFICATE--"))
    .map((block) => new X509Certificate(block));
  if (all.length === 0) throw new Error("it holds no certificate");
  const trusted = all.map(String);
  const key = blocks.find((block) => block.includes("PRIVATE KEY--"));
  if (key === undefined) return { trusted };

  // With no passphrase at all, OpenSSL would ask for one on the terminal.
  const privateKey = createPrivateKey({ key, passphrase: passphrase ?? "" });
  const chain = all.filter((certificate) => certificate.checkPrivateKey(privateKey)).slice(0, 1);
  if (chain.length === 0) throw new Error("no certificate in it belongs to its key");
  for (const link of chain) {
    const issuer = all.find((other) => !chain.includes(other) && link.checkIssued(other));
    if (issuer) chain.push(issuer);
  }
  const client = { key, cert: chain.join(""), passphrase };
  // OpenSSL refuses some keys, such as short ones, only here.
  createSecureContext(client);
  return { trusted, client };
}

/** Node's own reader refuses a store without a key, which is the usual kind, and the ciphers of older Java. */
async function pkcs12AsPem(binary: string, password = ""): Promise<string> {
  const { asn1, pem, pkcs12, pki } = (await import("node-forge")).default;
  const store = pkcs12.pkcs12FromAsn1(asn1.fromDer(binary), password);
  const bags = store.safeContents.flatMap(({ safeBags }) => safeBags);
  return bags
    .map((bag) => {
      if (bag.cert) return pki.certificateToPem(bag.cert);
      if (bag.key) return pki.privateKeyToPem(bag.key);
      // The library models only RSA, and hands over anything else as it is.
      const type = bag.type === pki.oids.certBag ? "CERTIFICATE" : "PRIVATE KEY";
      return pem.encode({ type, body: asn1.toDer(bag.asn1).getBytes() });
    })
    .join("");
}
