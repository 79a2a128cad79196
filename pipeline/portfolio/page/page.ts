// The page of a valuation. Its first printed sheet is the one to sign, and the others have every list in full.

import { originOf } from "../../inputs/store/open.js";
import { type Fact, html, section } from "../../pages/html.js";
import { countIn, dateIn, percentIn } from "../../pages/language.js";
import { page } from "../../pages/page.js";
import {
  type ElasticBlock,
  FULL_WIDTH,
  facts,
  headed,
  opening,
  type PageBlock,
  shortList,
  verdict,
} from "../../pages/signed-page.js";
import { WORDS } from "../../pages/words/all.js";
import { at } from "../../util/lists.js";
import { TOOL_VERSION } from "../../util/package.js";
import { reserveByAge } from "./ages.js";
import { allBases, shortBases } from "./bases.js";
import { allNotices, crossCheckedRows, crossCheckSentence, lackingRows, shortNotices } from "./notices.js";
import { columnsSection, filesSection } from "./reading.js";
import type { FinishedRun } from "./sink.js";
import { allTariffs, shortTariffs, totalsInAll } from "./totals.js";

const { valuation: words, release } = WORDS;
/** On the first sheet, the bases and the notices may each claim these lines before the tariffs take theirs. */
const CLAIMED_LINES: number = 10.5;
const withClaim =
  (block: ElasticBlock): ElasticBlock =>
  (room) =>
    block(Math.max(room, CLAIMED_LINES));

function factsOf({ plan, totals, inputs, language }: FinishedRun): Fact[] {
  const { balanceYear, zzr } = plan.setting;
  const balanceDate = totals.balance?.date;
  const { fingerprint } = originOf(plan.store);
  const stated: [label: string, value: Fact[1]][] = [
    [words.balanceDate[language], balanceDate ? dateIn(language, balanceDate) : words.atAnniversaries[language]],
    [words.balanceYear[language], !balanceDate && balanceYear],
    [words.referenceRate[language], zzr && `${percentIn(language, zzr)} ${words.forZzr[language]}`],
    [
      release.tables[language],
      fingerprint
        ? html`${words.ofRelease[language]} <code>${fingerprint}</code>`
        : words.onDemand[language](TOOL_VERSION),
    ],
    [words.valuedBy[language], `tafelwerk ${TOOL_VERSION}`],
    ...inputs.map(({ role, name = words.noFile[language], sha256 }): [string, Fact[1]] => [
      words[role][language],
      html`SHA-256 <code>${sha256}</code> ${name}`,
    ]),
  ];
  return stated.filter(([, value]) => value);
}

function verdictOf(run: FinishedRun): PageBlock {
  const { language } = run;
  const { contracts, bad, deviating, totals } = run.totals;
  const valued = words.valued[language](countIn(language, contracts - bad), countIn(language, contracts));
  if (bad === 0) return verdict(totals.lacking || deviating ? "fair" : "good", valued, crossCheckSentence(run));
  const lack = words.notValued[language](countIn(language, bad));
  return verdict("bad", `${words.incomplete[language]}: ${valued}`, lack, crossCheckSentence(run));
}

export function valuationPage(run: FinishedRun): string {
  const { language, totals } = run;
  const { name, sha256 } = at(run.inputs, 0);
  const title = `${words.title[language]} ${name}`;
  const notices = shortNotices(run);
  const shortened = shortList(notices, words.notices[language], FULL_WIDTH, language);
  const signed = opening(
    title,
    [
      facts(factsOf(run)),
      verdictOf(run),
      headed(words.totals[language], () => totalsInAll(run))(0),
      ...(totals.tariffs ? [headed(words.byTariff[language], shortTariffs(run))] : []),
      withClaim(headed(words.bases[language], shortBases(run))),
      ...(notices.length > 0 ? [withClaim(headed(release.beforeYouSign[language], shortened))] : []),
    ],
    `${words.approval[language]} ${sha256}.`,
    language,
  );
  return page(
    { title, footer: `SHA-256 ${sha256}`, language },
    signed,
    totals.tariffs && section(words.allByTariff[language], allTariffs(run)),
    reserveByAge(run),
    section(words.allBases[language], allBases(run)),
    lackingRows(run),
    allNotices(run),
    crossCheckedRows(run),
    columnsSection(run),
    filesSection(run),
  );
}
