/** Every message, field and enum of GTFS-Realtime and of the MTA's extensions, and their types once decoded. */
import { MTA_ENUMS, MTA_FIELDS, MTA_MESSAGES } from './mta';
import { SPEC_ENUMS, SPEC_MESSAGES } from './spec';

/** The type names a scalar, an enum or a message. */
export type Field = readonly [number: number, type: string, label?: 'repeated'];

/** The spec keeps the numbers from here up for extensions. */
export const FIRST_EXTENSION = 1000;

export const ENUMS = { ...SPEC_ENUMS, ...MTA_ENUMS };

type Declared = typeof SPEC_MESSAGES & typeof MTA_MESSAGES & typeof MTA_FIELDS;

export const MESSAGES: Record<string, Record<string, Field>> = { ...SPEC_MESSAGES, ...MTA_MESSAGES };
for (const [name, fields] of Object.entries(MTA_FIELDS)) MESSAGES[name] = { ...MESSAGES[name], ...fields };

export type MessageName = keyof Declared;
export type EnumName = keyof typeof ENUMS;

/** An undeclared field: a number, text, a message of more such fields, other bytes, or a list if it repeats. */
export type UnknownValue = number | string | { hex: string } | UnknownFields | UnknownValue[];
export interface UnknownFields {
  [field: number]: UnknownValue | undefined;
}

type ValueOf<Type> = Type extends MessageName
  ? Message<Type>
  : Type extends EnumName
    ? keyof (typeof ENUMS)[Type] | number
    : Type extends 'string'
      ? string
      : Type extends 'bool'
        ? boolean
        : number;

type Held<Of> = Of extends readonly [number, infer Type, 'repeated']
  ? ValueOf<Type>[]
  : Of extends readonly [number, infer Type, ...unknown[]]
    ? ValueOf<Type>
    : never;

/** A decoded message. Any field may be absent, even a required one. */
export type Message<Name extends MessageName> = {
  -readonly [Key in keyof Declared[Name]]?: Held<Declared[Name][Key]>;
} & UnknownFields;
