// Who is calling: the roles that the operator's sources give a request.
import type { Request } from "express";
import { rolesIn, UsersFile } from "./users-file.js";

type Roles = readonly string[];

export interface LoginOptions {
  /** A file of users for HTTP Basic, as `truescale user` writes it. */
  readonly users?: string;
  /** A header that lists the caller's roles. Only behind a proxy that sets or removes it on every request. */
  readonly rolesHeader?: string;
  /** The caller's roles, or undefined for one who has not logged in. */
  readonly roles?: (request: Request) => Roles | undefined | Promise<Roles | undefined>;
}

export interface Caller {
  /** Undefined for one who has not logged in. */
  readonly roles?: Roles;
  /** The Authorization header is then a secret of this service, and no map server's business. */
  readonly usedPassword: boolean;
  /** False if the operator has set up no way to log in. */
  readonly couldLogIn: boolean;
}

export type CallerFinder = (request: Request) => Promise<Caller>;

/** The roles of all sources add up. A wrong password counts as none, since it may be meant for a map server. */
export function callerFinder({ users, rolesHeader, roles }: LoginOptions): CallerFinder {
  const file = users === undefined ? undefined : new UsersFile(users);
  const find: CallerFinder = async (request) => {
    const login = basicLoginOf(request);
    const byPassword = login && (await file?.rolesOf(...login));
    const listed = rolesHeader && request.get(rolesHeader);
    const sources = [byPassword, listed ? rolesIn(listed) : undefined, await roles?.(request)];
    const given = sources.filter((source): source is Roles => Array.isArray(source));
    return {
      roles: given.length > 0 ? given.flat() : undefined,
      usedPassword: byPassword !== undefined,
      couldLogIn: Boolean(file ?? rolesHeader ?? roles),
    };
  };
  const found = new WeakMap<Request, Promise<Caller>>();
  return (request) => found.get(request) ?? found.set(request, find(request)).get(request)!;
}

function basicLoginOf(request: Request): [name: string, password: string] | undefined {
  const encoded = /^Basic +(\S+)$/i.exec(request.get("Authorization") ?? "")?.[1] ?? "";
  const [, name, password = ""] = /^([^:]+):(.*)$/s.exec(Buffer.from(encoded, "base64").toString()) ?? [];
  return name === undefined ? undefined : [name, password];
}
