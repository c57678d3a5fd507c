import { toText, type ByteString } from './bytes';
import { TemplateError } from './error';
import type { ParsedTemplate, Template } from './template';

/** Templates by name. A child lies over its parent without copying it. */
export class TemplateSet {
  private readonly templates = new Map<ByteString, Template>();

  constructor(private readonly parent?: TemplateSet) {}

  /** Registers the top level as `name`, and each `define`. The last to be added wins, unless it is empty. */
  add(name: ByteString, { root, defines }: ParsedTemplate): void {
    const namesake = defines.get(name);
    if (namesake && !namesake.isEmpty && !root.isEmpty) {
      throw new TemplateError(
        'syntax',
        `multiple definition of template "${toText(name)}"`,
        namesake.position,
      );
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
