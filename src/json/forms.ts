/** Where bytes are needed in the end, it is faster never to make the string. */
export interface JsonForms {
  text: string;
  utf8: Uint8Array<ArrayBuffer>;
}
