/** The entry point of a process that runs tasks one after another, with its threads kept warm. */
import { OutOfTime } from "../host/host.js";
import { nodeHost } from "../host/node/host.js";
import { listenToParent, postToParent } from "../host/node/parent.js";
import { check } from "../jobs/check.js";
import { type Context, contextOf, warmThreads } from "../jobs/context.js";
import { outline } from "../jobs/outline.js";
import { runHere } from "../jobs/requests.js";
import { type Checking, rounded, type Verification } from "../report/results.js";
import { InputError } from "../text/diagnostic.js";
import { reasonOf } from "./inputs.js";
import type { Request } from "./pool.js";
import { type Finding, noVerdict, type Reply, type Task } from "./task.js";

const pool = warmThreads(nodeHost);

function findingOf({ verdict, reason, properties, seconds }: Verification): Finding {
  const firstUnknown = properties.find((property) => property.verdict === "unknown");
  return {
    verdict,
    status: properties.at(0)?.status,
    reason: verdict === "unknown" ? (reason ?? firstUnknown?.reason) : undefined,
    properties: properties.map((property) => ({ name: property.name, verdict: property.verdict })),
    seconds,
  };
}

async function search(task: Task, wantsCertificate: boolean, context: Context): Promise<Reply> {
  const options = { ...task.settings, wantsCertificate, verdictsOnly: true };
  const request = { job: "verify", source: task.source, options } as const;
  const { result, certificate } = await runHere(request, { ...context, pool });
  return { finding: findingOf(result), certificate: certificate && JSON.stringify(certificate) };
}

/** Throws if the task's own input is at fault. */
function requireReadable({ source, settings }: Task, context: Context): void {
  context.budget.within(() => outline(source, settings, context));
}

/** Undefined if the text is no certificate at all. */
function checkText(task: Task, text: string, context: Context): Checking | undefined {
  try {
    return check(task.source, JSON.parse(text), { ...task.settings, mayBePartial: true }, context);
  } catch (error) {
    if (!(error instanceof InputError || error instanceof SyntaxError)) throw error;
    requireReadable(task, context);
    return undefined;
  }
}

/** Of another machine's reply, only the time and the reason for an "unknown" are taken on trust. */
function confirm(task: Task, { finding: claimed, certificate }: Reply, context: Context): Reply {
  const { verdict, seconds } = claimed;
  const rejected = (reason: string): Reply =>
    noVerdict("fault", `the worker's answer was rejected: ${reason}`, seconds);

  if (certificate === undefined) {
    if (verdict === "unknown" || verdict === "fault") {
      return noVerdict(verdict, claimed.reason ?? "the worker gave no reason", seconds);
    }
    requireReadable(task, context);
    if (verdict === "error") return rejected("it says that the input is bad, and it is not");
    return rejected("it has no certificate");
  }

  const checking = checkText(task, certificate, context);
  if (!checking) return rejected("what it sent is no certificate");
  if (checking.unfinished) {
    const reason = `the worker's certificate could not be checked: ${checking.reason ?? ""}`;
    return noVerdict("unknown", reason, seconds);
  }
  if (!checking.accepted) return rejected(checking.reason ?? "");
  if (checking.verdict !== verdict) {
    return rejected(`it says ${verdict}, and its certificate says ${checking.verdict}`);
  }

  const reason = verdict === "unknown" ? claimed.reason : undefined;
  return { finding: { ...findingOf(checking), reason, seconds }, certificate };
}

function failure(error: unknown, seconds: number): Reply {
  if (error instanceof OutOfTime) {
    return noVerdict("unknown", "the time was up before the input had been read", seconds);
  }
  if (error instanceof InputError) return noVerdict("error", reasonOf(error), seconds);
  return noVerdict("fault", error instanceof Error ? error.message : String(error), seconds);
}

async function answer({ task, megabytes, wantsCertificate, claim }: Request): Promise<Reply> {
  const start = performance.now();
  try {
    const context = contextOf(nodeHost, { timeout: task.settings.timeout, memory: megabytes });
    return claim ? confirm(task, claim, context) : await search(task, wantsCertificate, context);
  } catch (error) {
    return failure(error, rounded((performance.now() - start) / 1000));
  }
}

listenToParent((request) => void answer(request as Request).then(postToParent));
