import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { toBytes, toText } from './bytes';
import { TemplateError } from './error';
import { render } from './testing';

/** Recorded from real Helm by tools/conformance/record.ts. */
interface Table {
  values: string;
  cases: { template: string; output?: string; fails?: true }[];
}

const FOLDER = join(__dirname, '../conformance');

/** The recorder writes output that is not UTF-8 as lone surrogates, one for each high byte. */
function readOutput(output: string) {
  return toText(
    output.replace(/[\udc80-\udcff]|[^\0-\x7f]/gu, (character) => {
      const code = character.codePointAt(0)!;
      return code >> 8 === 0xdc ? String.fromCharCode(code & 0xff) : toBytes(character);
    }),
  );
}

describe.each(readdirSync(FOLDER))('%s', (file) => {
  const { values, cases }: Table = JSON.parse(readFileSync(join(FOLDER, file), 'utf8'));
  const data = { Values: JSON.parse(values) };

  it.each(cases.filter(({ fails }) => !fails))('renders $template', ({ template, output }) => {
    expect(render(template, { data })).toBe(readOutput(output!));
  });

  const refused = cases.filter(({ fails }) => fails);
  for (const { template } of refused) {
    it(`refuses ${JSON.stringify(template)}`, () => {
      expect(() => render(template, { data })).toThrow(TemplateError);
    });
  }
});
