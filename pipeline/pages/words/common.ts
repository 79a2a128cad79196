import type { Wording } from "../language.js";

export const COMMON_WORDS = {
  signOff: { en: "Sign-off", de: "Freigabe" },
  preparedBy: { en: "Prepared by", de: "Erstellt von" },
  approvedBy: { en: "Approved by", de: "Freigegeben von" },
  date: { en: "Date", de: "Datum" },
  signature: { en: "Signature", de: "Unterschrift" },
  andMore: {
    en: (n: string, later: string): string => `… and ${n} more: see “${later}”.`,
    de: (n: string, later: string): string => `… und ${n} weitere: siehe „${later}“.`,
  },
} satisfies Record<string, Wording>;
