import type { ByteString } from '../bytes';
import { TemplateError } from '../error';
import { describeDuplicate } from '../parse/parser';
import type { ParsedTemplate, Template } from './template';

/** Templates by name. A name that is not in this set is looked up in its parent, so the parent is never copied. */
export class TemplateSet {
  private readonly templates = new Map<ByteString, Template>();

  constructor(private readonly parent?: TemplateSet) {}

  /**
   * Adds a file's top level under `name`, and its `define`s. A later template replaces an earlier one, unless
   * the later is empty.
   */
  add(name: ByteString, { root, defines }: ParsedTemplate): void {
    const namesake = defines.get(name);
    if (namesake && !namesake.isEmpty && !root.isEmpty) {
      throw new TemplateError('syntax', describeDuplicate(name), namesake.position);
    }
    this.register(name, root);
    defines.forEach((template, defined) => this.register(defined, template));
  }

  lookup(name: ByteString): Template | undefined {
    return this.templates.get(name) ?? this.parent?.lookup(name);
  }

  private register(name: ByteString, template: Template): void {
    if (!template.isEmpty || !this.lookup(name)) this.templates.set(name, template);
  }
}
