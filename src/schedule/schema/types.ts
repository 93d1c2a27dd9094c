/** The language in which the GTFS reference's files are declared. */

export type FieldType =
  | 'id'
  | 'text'
  | 'url'
  | 'email'
  | 'phone'
  | 'color'
  | 'language'
  | 'timezone'
  | 'currency'
  | 'date'
  | 'time'
  | 'enum'
  | 'integer'
  | 'float'
  | 'amount'
  | 'latitude'
  | 'longitude';

export interface FieldSpec {
  type: FieldType;
  /** `conditional` fields have their conditions in the rules. */
  presence: 'required' | 'recommended' | 'optional' | 'conditional';
  sign?: 'positive' | 'non-negative' | 'non-zero';
  /** For an enum: what each allowed value means. A required enum that may be empty lists the empty value. */
  values?: Readonly<Record<string, string>>;
  /** The value must be in one of these columns. */
  references?: readonly { file: string; field: string }[];
}

export interface FileSpec {
  /** Such as `stops.txt`. */
  name: string;
  presence: 'required' | 'recommended' | 'optional' | 'conditional';
  /** The fields that together identify a row; empty where the file has only one row. */
  key: readonly string[];
  fields: Readonly<Record<string, FieldSpec>>;
}
