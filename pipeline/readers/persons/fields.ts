// How a job declares the fields of its files, and the heads of the fields that several jobs have.

/** How a column's cells are spelt. A rate is a small number, so its mark never separates thousands. */
export type CellType = "sex" | "date" | "amount" | "rate" | "text";
export type FieldUnit = "money" | "percent" | "fraction" | "years";

export interface PersonField {
  type: CellType;
  /**
   * The heads that mean the field. A pattern is tried on a head as `bareName` spells it.
   * A later entry counts only where no column fits an earlier one.
   */
  heads: (RegExp | ((head: string) => boolean))[];
  /** The unit that a head may end in: "Dynamik (EUR)" is no indexation in percent. */
  unit?: FieldUnit;
  /** Another field, whose column may be this field's too. */
  sharesWith?: string;
  /** Where several columns fit, the first is taken without a question. */
  takesFirst?: boolean;
  /** The heads that are read with a warning. A saved mapping does not pin them, which would silence it. */
  unsureHeads?: RegExp;
}

export type PersonFields<Field extends string> = ReadonlyMap<Field, PersonField>;

export const COMMON_HEADS = {
  id: /^(id|vsnr|vnr|versnr|vertrag|police|(policy|contract|person|member|record|vertrags?|policen?|personen|versicherungs(schein)?)(id|no|nr|number|nummer))$/,
  sex: /^(sex|gender|geschl(echt)?)(vp)?$/,
  birthDate:
    /^(born|birth|birthdate|birthday|dateofbirth|dob|geboren|geburt|geburtstag|geb(urts)?(dat(um)?|tag))(vp)?$/,
  birthYear: /^(birthyear|yearofbirth|yob|cohort|geburtsjahr(gang)?|gebjahr|jahrgang|kohorte)$/,
  age: /^(vollendetes|erreichtes|attained)?(age|(lebens)?alter)$/,
  entry:
    /^(entry|entrydate|dateofentry|issuedate|(vertrags|versicherungs)?beginn(datum)?|(eintritt|zugang)(sdatum|am)?)$/,
  annuityStart: /^(annuitystart(date)?|rentenbeginn(datum)?)$/,
  disabledAt:
    /^(disabled(at|on|since)|disability(date|start)|dateofdisability|bu(beginn|eintritt)|invaliditae?tsbeginn)$/,
  yearlyAnnuity:
    /^(jahresrente|jae?hrlicherente|(yearly|annual)(payment|annuity|pension)|(rente|annuity|payment)(pa|jae?hrlich|projahr|yearly))$/,
} as const;
