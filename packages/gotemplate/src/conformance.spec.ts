import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { withDifference } from '../../../tools/conformance/complaint';
import { expectedTemplateError } from '../../../tools/conformance/expected-template-error';
import { readTable } from '../../../tools/conformance/helm-table';
import { toBytes, toText } from './bytes';
import { failureOf, render } from './testing';

/** Recorded from real Helm by tools/conformance/record.ts. */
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
  const { values, cases } = readTable(join(FOLDER, file));
  const data = { Values: JSON.parse(values) };

  it.each(cases.filter(({ fails }) => !fails))('renders $template', ({ template, output }) => {
    expect(render(template, { data })).toBe(readOutput(output!));
  });

  for (const { template, complaint, differs } of cases.filter(({ fails }) => fails)) {
    it(`refuses ${JSON.stringify(template)}`, () => {
      const { code, position } = failureOf(template, { data });
      const expected = withDifference(expectedTemplateError(complaint!, template), differs);
      expect({ code: `template-${code}`, line: position.line, column: position.column }).toMatchObject(
        expected,
      );
    });
  }
});
